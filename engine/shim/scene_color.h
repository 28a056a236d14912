// Giac's colours. A number below PALETTE_SIZE is an entry of its palette. Any other holds red, green
// and blue in 5, 6 and 5 bits.
#pragma once

namespace castex::scene {

constexpr int PALETTE_SIZE = 512;
// The palette's entry for an object to which the author gave no colour.
constexpr int AUTOMATIC = 56;
constexpr int MOST_RED = 31, MOST_GREEN = 63, MOST_BLUE = 31;
constexpr int LARGEST_16_BIT_COLOR = 0xffff, LARGEST_24_BIT_COLOR = 0xffffff;

constexpr int packed_color(int red, int green, int blue) { return red << 11 | green << 5 | blue; }

}  // namespace castex::scene
