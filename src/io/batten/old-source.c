#include "io/batten/old-source.h"

#include "io/svg/gaps/gaps.h"
#include "io/svg/reader.h"

#include <glib/gi18n.h>

typedef struct {
    BtDrawing *drawing;
    const BtDrawing *source; /* as this release reads it */
    const BtXml *xml;
    GHashTable *ids; /* of the drawing's nodes, by element */
} Reconciler;

static bool mentions(GBytes *source, const char *word)
{
    return memmem(g_bytes_get_data(source, NULL), g_bytes_get_size(source), word, strlen(word));
}

static int element_of(const BtDrawing *drawing, int id)
{
    return bt_drawing_node(drawing, id)->props.element;
}

/* The drawing's node for an element, or BT_NO_NODE. */
static int find_node(const Reconciler *self, int element)
{
    void *id;
    return element && g_hash_table_lookup_extended(self->ids, GINT_TO_POINTER(element), NULL, &id)
               ? GPOINTER_TO_INT(id)
               : BT_NO_NODE;
}

/* Copies a node of the source. Unlike a graft, the copy keeps its elements and their spaces. */
static int copy_node(Reconciler *self, int source_id)
{
    int id = bt_drawing_graft(self->drawing, BT_NO_NODE, self->source, source_id);
    g_autoptr(GArray) copies = bt_drawing_list(self->drawing, id, BT_LIST_EVERYTHING),
                      originals = bt_drawing_list(self->source, source_id, BT_LIST_EVERYTHING);
    for (guint i = 0; i < copies->len; i++) {
        const BtNode *original = bt_drawing_node(self->source, g_array_index(originals, int, i));
        BtProps *props =
            bt_node_edit_props(bt_drawing_edit_node(self->drawing, g_array_index(copies, int, i)));
        props->element = original->props.element;
        props->matrix = original->props.matrix;
    }
    return id;
}

/* Copies a node of the source into the group that held its element, wherever that now lies. */
static void restore_node(Reconciler *self, int source_id)
{
    int element = element_of(self->source, source_id);
    const BtNode *source_group =
        bt_drawing_node(self->source, bt_drawing_parent(self->source, source_id));
    int group_id = find_node(self, source_group->props.element);
    const BtNode *group = group_id == BT_NO_NODE ? NULL : bt_drawing_node(self->drawing, group_id);
    if (!group || group->kind != BT_GROUP || group->props.boolean)
        return;
    BtAffine from = source_group->props.matrix, to = group->props.matrix;
    int position = bt_node_n_members(group);
    while (position > 0 && element_of(self->drawing, bt_node_member(group, position - 1)) > element)
        position--;
    int id = copy_node(self, source_id);
    bt_drawing_link(self->drawing, group_id, &(BtPlace){position, id}, 1);
    if (!bt_affine_equal(from, to))
        bt_drawing_transform(self->drawing, id, bt_affine_then(bt_affine_invert(from), to));
    g_hash_table_insert(self->ids, GINT_TO_POINTER(element), GINT_TO_POINTER(id));
}

/* A CSS shape is laid in the box of what it clips, so it may not fit a node that was edited. */
static void restore_clip(Reconciler *self, int source_id, int id)
{
    int clip = copy_node(self, bt_drawing_node(self->source, source_id)->clip);
    bt_drawing_set_clip(self->drawing, id, clip);
    if (!bt_subtrees_equal(self->drawing, id, self->source, source_id))
        bt_drawing_unlink(self->drawing, id, &(BtPlace){BT_CLIP_POSITION, clip}, 1);
}

static void reconcile_node(Reconciler *self, int source_id)
{
    static const char *const viewports[] = {"svg", "symbol", "use", NULL};
    const BtNode *node = bt_drawing_node(self->source, source_id);
    if (!node->props.element)
        return;
    const BtXmlNode *element = self->xml->nodes->pdata[node->props.element - 1];
    int id = find_node(self, node->props.element);
    /* Besides a CSS shape, only the frame of a viewport is a clip with no element. */
    bool has_css_clip = node->clip != BT_NO_NODE && !element_of(self->source, node->clip) &&
                        !bt_xml_is_one_of(element, viewports);
    if (id == BT_NO_NODE && bt_xml_is(element, "foreignObject"))
        restore_node(self, source_id);
    else if (id != BT_NO_NODE && has_css_clip &&
             bt_drawing_node(self->drawing, id)->clip == BT_NO_NODE)
        restore_clip(self, source_id, id);
}

static bool lacks_angular_gradient(const Reconciler *self)
{
    for (guint i = 0; i < self->xml->nodes->len; i++) {
        const BtXmlNode *element = self->xml->nodes->pdata[i];
        if (bt_svg_find_omitted(element) & BT_LOSS_BIT(BT_LOSS_ANGULAR_GRADIENT) &&
            find_node(self, element->number) == BT_NO_NODE)
            return true;
    }
    return false;
}

/* Saves reading the source of most files a second time. */
static bool may_hold_more(GBytes *source)
{
    static const char *const marks[] = {
        "background:", "background-color", "conic-gradient(", "circle(", "ellipse(",
        "inset(",      "polygon(",         "path(",           "rect(",   "xywh("};
    for (guint i = 0; i < G_N_ELEMENTS(marks); i++)
        if (mentions(source, marks[i]))
            return true;
    return false;
}

void bt_reconcile_old_source(const BtInput *input, BtDrawing *drawing)
{
    if (!drawing->source || g_bytes_get_size(drawing->source) == 0 ||
        !may_hold_more(drawing->source))
        return;
    BtInput source = bt_input("", drawing->source, NULL);
    g_auto(BtSvgReading) reading = {0};
    if (!bt_svg_read_with_origins(&source, &reading, NULL) ||
        !bt_drawing_check(reading.drawing, NULL))
        return;
    if (!drawing->page.background.on && !reading.background)
        drawing->page.background = reading.drawing->page.background;

    g_autoptr(BtXml) xml = bt_xml_read(&source, NULL);
    g_autoptr(GHashTable) ids = g_hash_table_new(NULL, NULL);
    Reconciler self = {drawing, reading.drawing, xml, ids};
    g_autoptr(GArray) own = bt_drawing_list(drawing, BT_ROOT, BT_LIST_NODES),
                      theirs = bt_drawing_list(reading.drawing, BT_ROOT, BT_LIST_NODES);
    /* Going backward, the first of several copies gets the element, and members come before their
     * group. */
    for (int i = (int)own->len - 1; i >= 0; i--) {
        int id = g_array_index(own, int, i);
        g_hash_table_insert(ids, GINT_TO_POINTER(element_of(drawing, id)), GINT_TO_POINTER(id));
    }
    for (int i = (int)theirs->len - 1; i >= 0; i--)
        reconcile_node(&self, g_array_index(theirs, int, i));
    if (lacks_angular_gradient(&self))
        bt_input_warn(input, 0,
                      _("the angular gradients of the original SVG are not in this file, and will "
                        "be left out of an SVG made from it"));
}
