// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/self_test/contact_sheet.h"

#include "decode/jpeg_writer.h"

namespace sn9c::app::self_test {

namespace {

constexpr int kColumns = 8;

/* Each digit is five rows of three dots, and an octal digit here is one row. */
constexpr uint16_t kDigits[] = { 075557, 026227, 071747, 071717, 055711,
				 074717, 074757, 071111, 075757, 075717 };
constexpr Size kDigit{ 3, 5 };
constexpr int kDot = 2;
constexpr int kGap = 4;
constexpr int kCaption = kDigit.height * kDot + 2 * kGap;
constexpr Size kCell{ Snapshot::kSize.width + 2 * kGap, Snapshot::kSize.height + kCaption + kGap };

class Sheet
{
public:
	explicit Sheet(Size size) : size_(size), rgb_(3 * size.area(), UINT8_MAX) {}

	void drawSnapshot(int left, int top, const Snapshot &snapshot);
	void drawNumber(int left, int top, int number);
	Result<std::string> encode();

private:
	uint8_t *at(int x, int y) { return &rgb_[3 * (size_t(y) * size_.width + x)]; }

	Size size_;
	std::vector<uint8_t> rgb_;
};

void Sheet::drawSnapshot(int left, int top, const Snapshot &snapshot)
{
	for (int y = 0; y < Snapshot::kSize.height; y++) {
		uint8_t *next = at(left, top + y);
		for (int x = 0; x < Snapshot::kSize.width; x++) {
			for (const auto channel : { Snapshot::Red, Snapshot::Green, Snapshot::Blue })
				*next++ = snapshot.at(x, y)[channel];
		}
	}
}

void Sheet::drawNumber(int left, int top, int number)
{
	for (const char digit : std::to_string(number)) {
		for (int y = 0; y < kDigit.height * kDot; y++) {
			for (int x = 0; x < kDigit.width * kDot; x++) {
				const int dot = y / kDot * kDigit.width + x / kDot;
				if (kDigits[digit - '0'] >> (kDigit.area() - 1 - dot) & 1)
					std::fill_n(at(left + x, top + y), 3, 0);
			}
		}
		left += (kDigit.width + 1) * kDot;
	}
}

Result<std::string> Sheet::encode()
{
	std::vector<uint8_t> file(rgb_.size());
	const size_t length =
		TRY(decode::JpegWriter().write({ rgb_.data(), size_, decode::Layout::Rgb24 }, file));
	return std::string(file.data(), file.data() + length);
}

} // namespace

Result<std::string> contactSheet(std::span<const Snapshot> snapshots)
{
	const int count = int(snapshots.size());
	Sheet sheet({ std::min(count, kColumns) * kCell.width,
		      (count + kColumns - 1) / kColumns * kCell.height });
	for (int i = 0; i < count; i++) {
		const int left = i % kColumns * kCell.width + kGap, top = i / kColumns * kCell.height;
		sheet.drawNumber(left, top + kGap, i + 1);
		sheet.drawSnapshot(left, top + kCaption, snapshots[i]);
	}
	return sheet.encode();
}

} // namespace sn9c::app::self_test
