#include "tools/starters.h"

#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "render/stage.h"
#include "tools/operate.h"

#define STAR_HOLLOW 0.45
/* A starter of no given size spans about this share of the view. */
#define STARTER_SHARE 0.15

static int count_corners(const BtEditor *editor, BtStarter kind)
{
    return kind <= BT_STARTER_RECTANGLE
               ? 4
               : (int)editor->options.sides * (kind == BT_STARTER_STAR ? 2 : 1);
}

/* About the origin, with a radius of 1. All begin at the top, so that a blend twists least. */
static BtVec corner_of(const BtEditor *editor, BtStarter kind, int index)
{
    if (kind <= BT_STARTER_RECTANGLE)
        return bt_vec(index % 3 ? 1 : -1, index < 2 ? -1 : 1);
    return bt_affine_direction(bt_affine_rotate(2 * G_PI * index / count_corners(editor, kind)),
                               bt_vec(0, kind == BT_STARTER_STAR && index % 2 ? -STAR_HOLLOW : -1));
}

static BtBox extent_of(const BtEditor *editor, BtStarter kind)
{
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i < count_corners(editor, kind); i++)
        box = bt_box_union(box, bt_box_of(corner_of(editor, kind, i), corner_of(editor, kind, i)));
    return box;
}

double bt_starter_aspect(const BtEditor *editor, BtStarter kind)
{
    BtVec size = bt_box_size(extent_of(editor, kind));
    return size.y / size.x;
}

static void add(BtEditor *editor, BtStarter kind, BtAffine map)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, map);
    if (kind == BT_STARTER_ELLIPSE) {
        bt_builder_ellipse(&builder, bt_vec(0, 0), bt_vec(1, 1));
    } else {
        bt_builder_move(&builder, corner_of(editor, kind, 0));
        for (int i = 1; i < count_corners(editor, kind); i++)
            bt_builder_line(&builder, corner_of(editor, kind, i));
        bt_builder_close(&builder);
    }
    BtCurve *curve = bt_builder_finish(&builder)->pdata[0];
    if (kind == BT_STARTER_ELLIPSE)
        bt_curve_rotate_start(curve, 3);
    bt_add_curve(editor, bt_curve_ref(curve));
}

void bt_add_starter_in(BtEditor *editor, BtStarter kind, BtBox box)
{
    add(editor, kind, bt_affine_fit(extent_of(editor, kind), box, "none"));
}

void bt_add_starter_at(BtEditor *editor, BtStarter kind, const BtVec *centre_or_null)
{
    BtBox visible = bt_box_intersect(bt_viewport_visible(&editor->viewport),
                                     bt_page_box(bt_document_page(editor->document)));
    if (!(visible.x0 < visible.x1 && visible.y0 < visible.y1))
        visible = bt_viewport_visible(&editor->viewport);
    double radius = bt_visible_step(
               1e-9, STARTER_SHARE * MIN(visible.x1 - visible.x0, visible.y1 - visible.y0)),
           grain = radius / 10;
    BtVec middle = bt_box_centre(visible),
          centre = centre_or_null
                       ? *centre_or_null
                       : bt_vec(grain * round(middle.x / grain), grain * round(middle.y / grain));
    add(editor, kind,
        (BtAffine){kind == BT_STARTER_RECTANGLE ? 1.5 * radius : radius, 0, 0, radius, centre.x,
                   centre.y});
}
