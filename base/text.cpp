// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"

#include <cctype>
#include <charconv>
#include <climits>

#include <fmt/core.h>

namespace sn9c {

std::string printable(std::string_view text)
{
	std::string result;
	for (const unsigned char c : text) {
		if (c >= ' ' && c <= '~')
			result += char(c);
		else
			result += fmt::format("\\x{:02x}", c);
	}
	return result;
}

std::string identifier(std::string_view text)
{
	constexpr std::string_view kPunctuation = "+-.:";
	std::string result(text);
	for (char &c : result) {
		if (!std::isalnum(static_cast<unsigned char>(c)) &&
		    kPunctuation.find(c) == std::string_view::npos)
			c = '_';
	}
	return result;
}

std::string lowerCase(std::string_view text)
{
	std::string result(text);
	for (char &c : result)
		c = char(std::tolower(static_cast<unsigned char>(c)));
	return result;
}

std::string_view trimmed(std::string_view text)
{
	constexpr std::string_view kSpace = " \t\r\n";
	const size_t first = text.find_first_not_of(kSpace);
	if (first == std::string_view::npos)
		return {};
	return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator)
{
	std::vector<std::string_view> parts;
	for (size_t end; (end = text.find(separator)) != std::string_view::npos; text.remove_prefix(end + 1))
		parts.push_back(text.substr(0, end));
	parts.push_back(text);
	return parts;
}

std::optional<uint32_t> parseNumber(std::string_view text)
{
	text = trimmed(text);
	int base = 10;
	if (text.starts_with("0x") || text.starts_with("0X")) {
		base = 16;
		text.remove_prefix(2);
	}

	uint32_t value = 0;
	const char *end = text.data() + text.size();
	const auto parsed = std::from_chars(text.data(), end, value, base);
	if (parsed.ec != std::errc() || parsed.ptr != end)
		return std::nullopt;
	return value;
}

std::optional<int> parseSigned(std::string_view text)
{
	const bool negative = text.starts_with('-');
	const std::optional<uint32_t> size = parseNumber(text.substr(negative));
	if (!size || *size > INT_MAX)
		return std::nullopt;
	return negative ? -int(*size) : int(*size);
}

} // namespace sn9c
