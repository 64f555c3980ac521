#include "ops/trace/outline/hairlines.h"

/* In 255ths of a pixel: the width of the thinnest line that is kept. */
#define LEAST_WIDTH 160

/* Whether a pixel is the stronger of two that share a line of its minor ink, in one direction. */
static bool is_crest(const BtSeparation *self, int x, int y, int dx, int dy)
{
    size_t at = (size_t)y * self->width + x;
    int ink = self->minor[at] - 1, own = self->share[at];
    if (!bt_separation_contains(self, x - dx, y - dy) ||
        !bt_separation_contains(self, x + dx, y + dy))
        return false;
    int before = bt_separation_coverage(self, x - dx, y - dy, ink),
        after = bt_separation_coverage(self, x + dx, y + dy, ink), side = after > before ? 1 : -1,
        partner = MAX(before, after),
        beyond = bt_separation_coverage(self, x + 2 * side * dx, y + 2 * side * dy, ink);
    return own > before && own >= after && own + partner >= LEAST_WIDTH &&
           2 * MAX(MIN(before, after), beyond) < own;
}

void bt_separation_keep_hairlines(const BtSeparation *self)
{
    for (int y = 0; y < self->height; y++)
        for (int x = 0; x < self->width; x++) {
            size_t at = (size_t)y * self->width + x;
            if (2 * self->share[at] < LEAST_WIDTH ||
                !(is_crest(self, x, y, 1, 0) || is_crest(self, x, y, 0, 1)))
                continue;
            guint8 major = self->major[at];
            self->major[at] = self->minor[at];
            self->minor[at] = major;
            self->share[at] = 255 - self->share[at];
        }
}
