/* Small SVG texts in DejaVu Sans Mono at 100 px, whose measures give the layout closed forms. */
#pragma once

#include "render/text.h"
#include "support.h"

#define LETTERING(body)                                                                            \
    "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='600' "                            \
    "font-family='DejaVu Sans Mono' font-size='100'>" body "</svg>"

/* From the font's own tables, which have 2048 units to the em. */
#define ADVANCE (100 * 1233 / 2048.0)
#define ASCENT (100 * 1901 / 2048.0)
#define DESCENT (100 * 483 / 2048.0)

/* Where the caret at a position meets the baseline. */
static inline BtVec foot_at(const BtText *text, int position)
{
    BtVec ends[2];
    bt_text_caret_ends(text, position, ends);
    return bt_vec_lerp(ends[0], ends[1], ASCENT / (ASCENT + DESCENT));
}

/* In px. Pango rounds a font's measures to a 512th of its size. */
#define assert_foot(text, position, x, y) assert_at(foot_at((text), (position)), (x), (y), 0.25)
