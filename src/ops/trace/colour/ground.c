#include "ops/trace/colour/ground.h"

/* Levels: real paper is at least this light, and no more coloured than cream or newsprint. */
#define LEAST_PAPER_LUMA 128
#define MAX_PAPER_TINT 32
/* Paper shows round bleeding artwork if it has this share of the border and of the area. */
#define BLEED_SHARE 0.25
/* A sheet takes up this share of the picture, is mostly light, and has sides that are light for
 * this share of their length. A disc or a block letter has at least one side that is not. */
#define LEAST_SHEET_AREA 0.1
#define LEAST_SHEET_LIGHT 0.5
#define LEAST_SIDE_LIGHT 0.88
/* A sheet with less than this share of artwork on it is itself the artwork: a light rectangle. */
#define LEAST_SHEET_ARTWORK 0.004
/* A row or a column is on the sheet if it has this share of the light probes of the lightest. */
#define LEAST_LINE_LIGHT 0.1

/* The probes from (left, top) up to, but not including, (right, bottom). */
typedef struct {
    int left, top, right, bottom;
} Area;

static double share_in(const BtGroundSurvey *self, Area area, BtProbe kind)
{
    int count = 0;
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            count += self->probes[y * self->columns + x] == kind;
    return count > 0 ? (double)count / ((area.right - area.left) * (area.bottom - area.top)) : 0;
}

static double light_along_side(const BtGroundSurvey *self, Area area, int side)
{
    const Area sides[] = {{area.left, area.top, area.right, area.top + 1},
                          {area.left, area.bottom - 1, area.right, area.bottom},
                          {area.left, area.top, area.left + 1, area.bottom},
                          {area.right - 1, area.top, area.right, area.bottom}};
    return share_in(self, sides[side], BT_PROBE_LIGHT);
}

static bool shows_round_artwork(const BtGroundSurvey *self, Area whole)
{
    int n_corners = 0;
    double border = 0;
    for (int k = 0; k < 4; k++) {
        int x = k % 2 * (self->columns - 1), y = k / 2 * (self->rows - 1);
        n_corners += self->probes[y * self->columns + x] == BT_PROBE_LIGHT;
        border += light_along_side(self, whole, k) / 4;
    }
    return n_corners == 4 || MIN(border, share_in(self, whole, BT_PROBE_LIGHT)) >= BLEED_SHARE;
}

/* Narrows the range from *first up to *end to the rows, or the columns, that are light. */
static void find_light_lines(const BtGroundSurvey *self, bool rows, int *first, int *end)
{
    int count = *end;
    g_autofree double *shares = g_new0(double, count);
    double most = 0;
    for (int i = 0; i < count; i++) {
        Area line = rows ? (Area){0, i, self->columns, i + 1} : (Area){i, 0, i + 1, self->rows};
        shares[i] = share_in(self, line, BT_PROBE_LIGHT);
        most = MAX(most, shares[i]);
    }
    while (*first + 1 < *end && shares[*first] < LEAST_LINE_LIGHT * most)
        ++*first;
    while (*first + 1 < *end && shares[*end - 1] < LEAST_LINE_LIGHT * most)
        --*end;
}

static bool is_sheet_with_artwork(const BtGroundSurvey *self, Area whole)
{
    /* The sides are also tried further in, since a sheet may lie askew. */
    const double insets[] = {0, 0.03, 0.06, 0.09};
    Area box = whole;
    find_light_lines(self, true, &box.top, &box.bottom);
    find_light_lines(self, false, &box.left, &box.right);
    int width = box.right - box.left, height = box.bottom - box.top;
    if (width * height < LEAST_SHEET_AREA * self->columns * self->rows ||
        share_in(self, box, BT_PROBE_LIGHT) < LEAST_SHEET_LIGHT)
        return false;
    for (int i = G_N_ELEMENTS(insets) - 1; i >= 0; i--) {
        int dx = (int)lround(insets[i] * width), dy = (int)lround(insets[i] * height);
        Area inner = {box.left + dx, box.top + dy, box.right - dx, box.bottom - dy},
             middle = {box.left + width / 6, box.top + height / 6, box.right - width / 6,
                       box.bottom - height / 6};
        double least = 1;
        for (int side = 0; side < 4; side++)
            least = MIN(least, light_along_side(self, inner, side));
        if (least >= LEAST_SIDE_LIGHT)
            return 1 - share_in(self, middle, BT_PROBE_LIGHT) >= LEAST_SHEET_ARTWORK;
    }
    return false;
}

bool bt_ground_is_light(const BtGroundSurvey *self)
{
    Area whole = {0, 0, self->columns, self->rows};
    bool looks_like_paper = self->light.luma >= LEAST_PAPER_LUMA &&
                            hypotf(self->light.blue, self->light.red) <= MAX_PAPER_TINT;
    if (looks_like_paper &&
        (share_in(self, whole, BT_PROBE_LIGHT) > share_in(self, whole, BT_PROBE_BORDER) ||
         shows_round_artwork(self, whole)))
        return true;
    return is_sheet_with_artwork(self, whole);
}
