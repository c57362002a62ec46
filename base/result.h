// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cerrno>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include <fmt/core.h>

namespace sn9c {

/* A failure: the errno that a caller gets, and the reason in words that the log gets. */
struct Error {
	int code;
	std::string reason;
};

template<class... Args>
Error fail(int code, fmt::format_string<Args...> format, Args &&...args)
{
	return { code, fmt::format(format, std::forward<Args>(args)...) };
}

/* The current errno as "WHAT: its description". */
Error systemError(std::string_view what);

template<class T>
class [[nodiscard]] Result
{
public:
	template<class U = T>
	requires std::is_convertible_v<U, T>
	Result(U &&value) // NOLINT(bugprone-forwarding-reference-overload)
		: held_(std::in_place_index<0>, std::forward<U>(value))
	{}
	Result(Error error) : held_(std::in_place_index<1>, std::move(error)) {}

	explicit operator bool() const { return held_.index() == 0; }
	T &operator*() { return std::get<0>(held_); }
	const T &operator*() const { return std::get<0>(held_); }
	T *operator->() { return &**this; }
	const T *operator->() const { return &**this; }
	T take() { return std::move(**this); }
	const Error &error() const { return std::get<1>(held_); }
	/* The errno, or 0 for success. */
	int code() const { return *this ? 0 : error().code; }

private:
	std::variant<T, Error> held_;
};

template<>
class [[nodiscard]] Result<void>
{
public:
	Result() = default;
	Result(Error error) : error_(std::move(error)) {}

	explicit operator bool() const { return !error_; }
	void take() {}
	const Error &error() const { return *error_; }
	int code() const { return error_ ? error_->code : 0; }

private:
	std::optional<Error> error_;
};

using Status = Result<void>;

} // namespace sn9c

/* Evaluates to the value of a Result, or returns its Error from the enclosing function. */
#define TRY(...)                                                                                             \
	({                                                                                                   \
		auto tried = (__VA_ARGS__);                                                                  \
		if (!tried)                                                                                  \
			return tried.error();                                                                \
		tried.take();                                                                                \
	})
