// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/config_file.h"

#include <algorithm>

#include <iconv.h>

#include "base/file.h"
#include "base/text.h"

namespace sn9c::app {

namespace {

Result<std::string> convert(std::string text, const char *encoding)
{
	std::string result(2 * text.size(), 0);
	char *in = text.data(), *out = result.data();
	size_t inLeft = text.size(), outLeft = result.size();

	iconv_t converter = iconv_open("UTF-8", encoding);
	if (converter == iconv_t(-1))
		return systemError(encoding);
	const bool converted = iconv(converter, &in, &inLeft, &out, &outLeft) != size_t(-1);
	iconv_close(converter);
	if (!converted)
		return fail(EINVAL, "it is not valid {}", encoding);
	result.resize(result.size() - outLeft);
	return result;
}

void replaceAll(std::string &text, std::string_view from, std::string_view to)
{
	for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
		text.replace(at, from.size(), to);
}

/* Undoes what editors add: another encoding, a byte-order mark, other line ends, unbreakable spaces. */
Result<std::string> plainText(std::string text)
{
	if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff"))
		text = TRY(convert(text, "UTF-16"));
	if (text.find('\0') != std::string::npos)
		return fail(EINVAL, "it is not text");

	replaceAll(text, "\xef\xbb\xbf", "");
	replaceAll(text, "\xc2\xa0", " ");
	replaceAll(text, "\r\n", "\n");
	replaceAll(text, "\r", "\n");
	return text;
}

/* A comment starts a line, or follows a space outside quotes. */
std::string_view withoutComment(std::string_view line)
{
	bool quoted = false;
	for (size_t i = 0; i < line.size(); i++) {
		quoted ^= line[i] == '"';
		if (!quoted && (line[i] == '#' || line[i] == ';') &&
		    (i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t'))
			return line.substr(0, i);
	}
	return line;
}

std::string_view unquoted(std::string_view value)
{
	const bool quoted = value.size() >= 2 && value.front() == value.back() &&
			    (value.front() == '"' || value.front() == '\'');
	return quoted ? value.substr(1, value.size() - 2) : value;
}

std::optional<std::string> cameraOfSection(std::string_view line)
{
	constexpr std::string_view kWord = "camera";
	const std::string inside = lowerCase(trimmed(line.substr(1, line.size() - 2)));
	if (!line.ends_with(']') || inside.substr(0, inside.find_first_of(" \t")) != kWord)
		return std::nullopt;
	return std::string(trimmed(std::string_view(inside).substr(kWord.size())));
}

} // namespace

Result<std::vector<ConfigEntry>> readConfig(const std::string &path)
{
	const Result<std::string> text = plainText(TRY(readFile(path)));
	if (!text)
		return fail(EINVAL, "{}: {}; save it as UTF-8", path, text.error().reason);

	std::vector<ConfigEntry> entries;
	std::optional<std::string> camera;
	int number = 0;
	for (std::string_view line : split(*text, '\n')) {
		const std::string place = fmt::format("{}:{}", path, ++number);
		line = trimmed(withoutComment(line));
		if (line.empty())
			continue;

		if (line.front() == '[') {
			camera = cameraOfSection(line);
			if (!camera)
				return fail(EINVAL,
					    "{}: '{}' is no section; write [camera], [camera USB-ID] or "
					    "[camera PORT]",
					    place, line);
			continue;
		}

		const size_t equals = line.find('=');
		std::string key = lowerCase(trimmed(line.substr(0, equals)));
		std::replace(key.begin(), key.end(), '_', '-');
		const std::string_view value =
			equals == std::string_view::npos ? "" : unquoted(trimmed(line.substr(equals + 1)));
		if (equals != std::string_view::npos && value.empty())
			return fail(EINVAL, "{}: '{}' has no value; give one, or remove the line", place,
				    key);
		entries.push_back({ place, camera, key, std::string(value) });
	}
	return entries;
}

} // namespace sn9c::app
