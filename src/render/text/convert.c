#include "render/text/convert.h"

#include "doc/live.h"
#include "doc/remake.h"
#include "render/text/shapes.h"

static bool add_united(BtDrawing *self, int group, BtNode *shape, const BtRegionJob *job)
{
    bt_node_solve(shape, NULL, NULL);
    BtOperand letters = bt_node_area(shape);
    g_autoptr(GPtrArray) united = bt_region_combine(&letters, 1, BT_BOOLEAN_UNION, job);
    if (united)
        bt_drawing_add(self, group, bt_shape_like(shape, united));
    return united != NULL;
}

/* The group takes the text's place, and with it all that applies to the text as a whole. */
static bool convert(BtDrawing *self, int id, const BtRegionJob *job)
{
    g_autoptr(GPtrArray) shapes = bt_text_shapes(bt_drawing_node(self, id));
    BtProps props = bt_drawing_node(self, id)->props;
    int parent = bt_drawing_parent(self, id), clip = bt_drawing_node(self, id)->clip;
    BtPlace place = {bt_drawing_position(self, id), id};
    props.text = NULL;
    props.element = 0;
    props.style.fill = props.style.stroke = (BtPaint){0};
    int group = bt_drawing_add(self, BT_NO_NODE, bt_node_new(BT_GROUP, &props));
    bt_drawing_unlink(self, parent, &place, 1);
    bt_drawing_link(self, parent, &(BtPlace){place.position, group}, 1);
    if (clip != BT_NO_NODE) {
        bt_drawing_unlink(self, id, &(BtPlace){BT_CLIP_POSITION, clip}, 1);
        bt_drawing_set_clip(self, group, clip);
    }
    for (guint i = 0; i < shapes->len; i++)
        if (!add_united(self, group, shapes->pdata[i], job))
            return false;
    return true;
}

bool bt_drawing_convert_texts(BtDrawing *self, BtTexts which, const BtRegionJob *job)
{
    g_autoptr(GArray) ids = bt_drawing_list(self, BT_ROOT, BT_LIST_LOCKED | BT_LIST_CLIPS);
    BT_IDS_FOREACH (id, ids) {
        bool wanted = bt_drawing_node(self, *id)->kind == BT_TEXT &&
                      (which == BT_TEXTS_ALL || bt_drawing_is_in_clip(self, *id));
        if (wanted && !convert(self, *id, job))
            return false;
    }
    return bt_drawing_require_results(self, BT_ROOT, job->progress, job->error);
}
