/* Makes shapes of a file's curves. Those that look alike are mended and joined. The closed ones are
 * then nested, and alternate between material and hole with their depth. A part is one shape with
 * all the outlines in it that look as its edge does. Others keep their layer and colour in shapes
 * of their own, which are marked as holes where they are, and grouped with the edge. */
#include "curve/transform.h"
#include "doc/number.h"
#include "io/dxf/reader.h"
#include "ops/mend/nest.h"
#include "ops/mend/strides.h"

#include <glib/gi18n.h>

/* Millimetres. A narrower gap is less than any kerf, and so is no tab. */
#define GAP 0.1
/* Of the drawing's size: the widest gap in a small one, and in one whose unit is only a guess. */
#define SMALL_GAP_SHARE 2e-3
#define GUESSED_GAP_SHARE 1e-3
/* How near a rectangle's or a circle's area comes to the share of its box that it should have. */
#define AREA_SLACK 0.04
/* Of its size: an outline with a gap up to this wide, a tab or a fault, still has holes or is one.
 */
#define TAB_SHARE 0.05

typedef struct {
    BtDxfReader *reader;
    BtMending mending;
    GArray *made; /* BtDxfItems */
    int n_parts;
} Maker;

static const BtDxfItem *source_of(const Maker *self, const BtStrand *strand)
{
    return bt_dxf_item_at(self->reader->items, strand->source);
}

/* Sorting */

/* Gives the key of the list that a strand belongs in, or NULL if it is to be left alone. */
typedef char *(*KeyFunc)(const Maker *self, const BtStrand *strand);

static char *describe_look(const BtDxfLook *look)
{
    return g_strdup_printf("%p %d %d %d %a %a %d %d", (void *)look->layer, look->colour.r,
                           look->colour.g, look->colour.b, look->colour.alpha, look->width,
                           look->wide, look->hidden);
}

/* A garment's sizes lie on top of each other, but each is a block of its own. */
static int piece_of(const Maker *self, const BtStrand *strand)
{
    return self->reader->garment ? source_of(self, strand)->copy : 0;
}

static char *key_by_look(const Maker *self, const BtStrand *strand)
{
    const BtDxfLook *look = &source_of(self, strand)->look;
    g_autofree char *description = describe_look(look);
    return look->role == BT_DXF_ANNOTATION
               ? NULL
               : g_strdup_printf("%d %s", piece_of(self, strand), description);
}

/* A side that strayed onto another layer still closes an outline, but one in another colour, such
 * as the fold across a flap, does not. */
static char *key_by_colour(const Maker *self, const BtStrand *strand)
{
    const BtDxfLook *look = &source_of(self, strand)->look;
    return look->role != BT_DXF_CUT || look->wide || strand->curve->settings.closed
               ? NULL
               : g_strdup_printf("%d %d %d %d", piece_of(self, strand), look->colour.r,
                                 look->colour.g, look->colour.b);
}

static bool is_outline(const BtCurve *curve)
{
    BtBox box = BT_BOX_EMPTY;
    if (curve->settings.closed || curve->n_points < 3)
        return curve->settings.closed;
    for (int i = 0; i < curve->n_points; i++)
        box = bt_box_include(box, curve->points[i].pos);
    BtVec size = bt_box_size(box);
    return bt_vec_distance(curve->points[0].pos, bt_curve_pos(curve, -1)) <
           TAB_SHARE * MIN(size.x, size.y);
}

static char *key_for_nesting(const Maker *self, const BtStrand *strand)
{
    BtDxfRole role = source_of(self, strand)->look.role;
    if (!is_outline(strand->curve) || role == BT_DXF_SHEET)
        return NULL;
    return role == BT_DXF_CUT ? g_strdup_printf("%d", piece_of(self, strand))
                              : key_by_look(self, strand);
}

/* Gives lists of strands. The first has those without a key. */
static GPtrArray *sort_strands(const Maker *self, const GArray *strands, KeyFunc key_of)
{
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GPtrArray *lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_ptr_array_add(lists, bt_strands_new());
    for (guint i = 0; i < strands->len; i++) {
        const BtStrand *strand = bt_strand_at(strands, i);
        g_autofree char *key = key_of(self, strand);
        GArray *list = key ? g_hash_table_lookup(known, key) : lists->pdata[0];
        if (!list) {
            list = bt_strands_new();
            g_ptr_array_add(lists, list);
            g_hash_table_insert(known, g_steal_pointer(&key), list);
        }
        bt_strands_add(list, strand, bt_curve_ref(strand->curve));
    }
    return lists;
}

/* Mending */

typedef GArray *(*MendFunc)(const GArray *strands, BtMending *mending);

/* The faults of hidden curves are mended too, but not counted. */
static GArray *mend_each(Maker *self, const GArray *strands, KeyFunc key_of, MendFunc mend)
{
    g_autoptr(GPtrArray) lists = sort_strands(self, strands, key_of);
    GArray *all = g_array_ref(lists->pdata[0]);
    for (guint i = 1; i < lists->len; i++) {
        BtMending unseen = {.gap = self->mending.gap};
        const GArray *list = lists->pdata[i];
        g_autoptr(GArray) mended = mend(
            list, source_of(self, bt_strand_at(list, 0))->look.hidden ? &unseen : &self->mending);
        for (guint k = 0; k < mended->len; k++)
            bt_strands_add(all, bt_strand_at(mended, k),
                           bt_curve_ref(bt_strand_at(mended, k)->curve));
    }
    return all;
}

static GArray *close_and_count(const GArray *strands, BtMending *mending)
{
    GArray *closed = bt_strands_close(strands, mending);
    bt_strands_count_gaps(closed, mending);
    return closed;
}

static void append_count(GString *list, int count, const char *format)
{
    if (count == 0)
        return;
    g_autofree char *number = g_strdup_printf("%d", count);
    g_autoptr(GString) part = g_string_new(format);
    g_string_replace(part, "%d", number, 1);
    g_string_append_printf(list, "%s%s", list->len ? ", " : "", part->str);
}

static void report(const Maker *self)
{
    const BtInput *input = self->reader->input;
    const BtMending *m = &self->mending;
    char widest[BT_NUMBER_SIZE];
    g_autoptr(GString) list = g_string_new(NULL);
    append_count(list, m->gaps, ngettext("%d small gap", "%d small gaps", m->gaps));
    append_count(list, m->slivers, ngettext("%d sliver", "%d slivers", m->slivers));
    append_count(list, m->doubles, ngettext("%d doubled edge", "%d doubled edges", m->doubles));
    if (list->len > 0)
        bt_input_warn(input, 0, _("mended %s"), list->str);
    if (m->gaps_left > 0)
        bt_input_warn(input, 0,
                      ngettext("%d gap of %s %s is left open; Open Ends in the View menu shows it",
                               "%d gaps of up to %s %s are left open; Open Ends in the View menu "
                               "shows them",
                               m->gaps_left),
                      m->gaps_left, bt_number_display(m->widest, 3, widest),
                      self->reader->unit->name);
    if (m->incomplete)
        bt_input_warn(input, 0,
                      _("so many curves overlap that not all were checked for gaps, doubled edges "
                        "and holes"));
}

/* Sheets */

static bool fills_share_of_box(const BtNesting *nesting, double share)
{
    BtVec size = bt_box_size(nesting->box);
    return fabs(fabs(nesting->area) / (share * size.x * size.y) - 1) < AREA_SLACK;
}

/* What an outermost curve has in it. */
typedef struct {
    int n_children;
    bool named_holes; /* a child is on a layer of holes */
    bool own_layer;   /* something is on its own layer and in its own colour */
    bool drawing;     /* something is on a layer that is not named as a sheet is */
    bool parts;       /* a child has children itself, and is no circle as a counterbore is */
} Contents;

static bool is_sheet(const BtDxfLook *look, const BtNesting *nesting, const Contents *contents)
{
    if (nesting->depth > 0 || !fills_share_of_box(nesting, 1) || contents->named_holes)
        return false;
    if (look->layer->hints & BT_DXF_SAYS_SHEET)
        return contents->drawing;
    return !(look->layer->hints & BT_DXF_SAYS_CUT) && !contents->own_layer &&
           contents->n_children > 1 && contents->parts;
}

static Contents *list_contents(const Maker *self, const GArray *strands, const BtNesting *nestings)
{
    Contents *all = g_new0(Contents, strands->len);
    for (guint i = 0; i < strands->len; i++) {
        const BtNesting *nesting = &nestings[i];
        const BtDxfLook *look = &source_of(self, bt_strand_at(strands, i))->look,
                        *outer = &source_of(self, bt_strand_at(strands, nesting->root))->look;
        Contents *contents = &all[nesting->root];
        if (nesting->depth == 0)
            continue;
        contents->n_children += nesting->depth == 1;
        contents->named_holes |= nesting->depth == 1 && look->layer->hints & BT_DXF_SAYS_HOLE;
        contents->own_layer |=
            look->layer == outer->layer && bt_colour_equal(look->colour, outer->colour);
        contents->drawing |= !(look->layer->hints & BT_DXF_SAYS_SHEET);
        contents->parts |=
            nesting->depth == 2 && !fills_share_of_box(&nestings[nesting->parent], G_PI_4);
    }
    return all;
}

/* Gives sheets their role, with all else on a layer that is named for them, such as a title block.
 * It tells whether there were any. */
static bool find_sheets(const Maker *self, const GArray *strands, const BtNesting *nestings)
{
    g_autofree Contents *contents = list_contents(self, strands, nestings);
    bool found = false;
    for (guint i = 0; i < strands->len; i++) {
        BtDxfLook *look =
            &bt_dxf_item_at(self->reader->items, bt_strand_at(strands, i)->source)->look;
        if (look->role != BT_DXF_CUT || !is_sheet(look, &nestings[i], &contents[i]))
            continue;
        g_autofree char *name = bt_excerpt(look->layer->name);
        if (!(look->layer->hints & BT_DXF_SAYS_SHEET))
            bt_input_warn(self->reader->input, 0,
                          _("the rectangle on layer “%s” is taken as a sheet with parts on it, not "
                            "as a part with holes"),
                          name);
        look->role = BT_DXF_SHEET;
        found = true;
    }
    for (guint i = 0; found && i < strands->len; i++) {
        BtDxfLook *look =
            &bt_dxf_item_at(self->reader->items, bt_strand_at(strands, i)->source)->look;
        if (look->layer->hints & BT_DXF_SAYS_SHEET &&
            source_of(self, bt_strand_at(strands, nestings[i].root))->look.role == BT_DXF_SHEET)
            look->role = BT_DXF_SHEET;
    }
    return found;
}

/* Shapes */

/* Gives the index of a new item, whose shape is still empty. */
static int add_shape(const Maker *self, const BtStrand *strand)
{
    const BtDxfItem *source = source_of(self, strand);
    BtProps props =
        bt_dxf_stroke(self->reader, &source->look, bt_curve_chord_length(strand->curve));
    BtDxfItem item = {source->look, source->copy, .node = bt_shape_new(&props),
                      .order = strand->source};
    g_array_append_val(self->made, item);
    return (int)self->made->len - 1;
}

/* Where an outline that has a parent goes. Holes that overlap each other have a shape of their own,
 * whose nonzero rule unites them, and so has an outline with a gap. `known` holds the shapes that
 * were made for such outlines. */
static int shape_within(Maker *self, const BtStrand *strand, const BtNesting *nesting, int outer,
                        GHashTable *known)
{
    BtDxfItem *around = bt_dxf_item_at(self->made, outer);
    g_autofree char *own = describe_look(&source_of(self, strand)->look),
                    *theirs = describe_look(&around->look);
    bool closed = strand->curve->settings.closed,
         in_closed = bt_shape_curve(around->node, 0)->settings.closed;
    if (closed && in_closed && !nesting->overlaps && !nesting->in_overlap &&
        g_str_equal(own, theirs)) {
        bt_node_edit_props(around->node)->style.fill_rule = BT_FILL_EVENODD;
        return outer;
    }
    g_autofree char *key =
        g_strdup_printf("%d %d %d %s", outer, nesting->depth % 2, nesting->overlaps, own);
    void *found;
    if (closed && g_hash_table_lookup_extended(known, key, NULL, &found))
        return GPOINTER_TO_INT(found);
    int part = around->part = around->part ? around->part : ++self->n_parts, order = around->order,
        index = add_shape(self, strand);
    BtDxfItem *item = bt_dxf_item_at(self->made, index);
    item->part = part;
    item->order = order;
    bt_node_edit_props(item->node)->hole = nesting->depth % 2;
    if (closed)
        g_hash_table_insert(known, g_steal_pointer(&key), GINT_TO_POINTER(index));
    return index;
}

static int compare_depths(const void *first, const void *second, void *nestings)
{
    return ((const BtNesting *)nestings)[*(const int *)first].depth -
           ((const BtNesting *)nestings)[*(const int *)second].depth;
}

/* Holes wind against the edge, so that the nonzero rule reads a part as the even-odd rule does. An
 * outline with a gap is offset to its left, so it runs clockwise, with its outside there. */
static bool runs_backward(const GArray *strands, const BtNesting *nestings, int index)
{
    const BtNesting *nesting = &nestings[index];
    if (!bt_strand_at(strands, index)->curve->settings.closed)
        return nesting->area < 0;
    bool edge_is_closed = bt_strand_at(strands, nesting->root)->curve->settings.closed;
    double edge_sense = edge_is_closed ? nestings[nesting->root].area : 1;
    return (nesting->area * edge_sense < 0) != nesting->depth % 2;
}

static void add_parts(Maker *self, const GArray *strands, BtNesting *nestings)
{
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) order = bt_ids_new();
    g_autofree int *shapes = g_new0(int, strands->len);
    for (int i = 0; i < (int)strands->len; i++)
        g_array_append_val(order, i);
    g_array_sort_with_data(order, compare_depths, nestings);
    BT_IDS_FOREACH (i, order) {
        const BtStrand *strand = bt_strand_at(strands, *i);
        const BtNesting *nesting = &nestings[*i];
        shapes[*i] = nesting->depth == 0
                         ? add_shape(self, strand)
                         : shape_within(self, strand, nesting, shapes[nesting->parent], known);
        BtCurve *curve = bt_curve_ref(strand->curve);
        if (runs_backward(strands, nestings, *i))
            bt_curve_reverse(bt_curve_unshare(&curve));
        bt_shape_add_curve(bt_dxf_item_at(self->made, shapes[*i])->node, curve);
    }
}

/* A solved outline, with a straight line across any gap. */
static BtCurve *closed_outline(BtCurve *curve)
{
    bt_curve_solve(curve);
    if (curve->settings.closed)
        return bt_curve_ref(curve);
    BtCurve *copy = bt_curve_copy(curve);
    BtPoint first = copy->points[0], last = *bt_curve_point(copy, -1);
    first.corner = last.corner = true;
    bt_point_set_tension(&last, BT_STRAIGHT);
    bt_curve_set_point(copy, 0, &first);
    bt_curve_set_point(copy, copy->n_points - 1, &last);
    bt_curve_set_closed(copy, true);
    bt_curve_solve(copy);
    return copy;
}

static void add_shapes(Maker *self, const GArray *strands, bool look_for_sheets)
{
    g_autoptr(GPtrArray) lists = sort_strands(self, strands, key_for_nesting);
    const GArray *alone = lists->pdata[0];
    for (guint i = 0; i < alone->len; i++) {
        int index = add_shape(self, bt_strand_at(alone, i));
        bt_shape_add_curve(bt_dxf_item_at(self->made, index)->node,
                           bt_curve_ref(bt_strand_at(alone, i)->curve));
    }
    for (guint i = 1; i < lists->len; i++) {
        const GArray *list = lists->pdata[i];
        g_autoptr(GPtrArray) curves = bt_curves_new();
        bool complete;
        for (guint k = 0; k < list->len; k++)
            g_ptr_array_add(curves, closed_outline(bt_strand_at(list, k)->curve));
        g_autofree BtNesting *nestings =
            bt_curves_nest(curves, BT_DOUBLE_SHARE * self->mending.gap, &complete);
        self->mending.incomplete |= !complete;
        if (look_for_sheets && find_sheets(self, list, nestings))
            add_shapes(self, list, false);
        else
            add_parts(self, list, nestings);
    }
}

/* The shapes of a part stay together, though two parts that share a side can have one order. */
static int compare_orders(const void *first, const void *second)
{
    const BtDxfItem *a = first, *b = second;
    return a->order != b->order ? a->order - b->order : a->part - b->part;
}

static int compare_sources(const void *first, const void *second)
{
    return ((const BtStrand *)first)->source - ((const BtStrand *)second)->source;
}

bool bt_dxf_make_parts(BtDxfReader *self, double size)
{
    double share = self->unit_guessed ? GUESSED_GAP_SHARE : SMALL_GAP_SHARE,
           gap = MIN(GAP * self->millimetre, share * size);
    Maker maker = {self, {.gap = gap > 0 ? gap : GAP * self->millimetre}, bt_dxf_items_new(), 0};
    g_autoptr(GArray) strands = bt_strands_new();
    for (int i = 0; i < (int)self->items->len; i++) {
        BtDxfItem *item = bt_dxf_item_at(self->items, i);
        if (item->curve)
            bt_strands_add(strands, &(BtStrand){.source = i, .family = item->copy},
                           g_steal_pointer(&item->curve));
        else
            g_array_append_vals(maker.made,
                                &(BtDxfItem){item->look, item->copy,
                                             .node = g_steal_pointer(&item->node), .order = i},
                                1);
    }
    g_autoptr(GArray) mended = mend_each(&maker, strands, key_by_look, bt_strands_mend);
    g_autoptr(GArray) closed = mend_each(&maker, mended, key_by_colour, close_and_count);
    g_array_sort(closed, compare_sources);
    add_shapes(&maker, closed, true);
    report(&maker);
    g_array_sort(maker.made, compare_orders);
    g_array_unref(self->items);
    self->items = maker.made;
    return (bt_check_part_count(self->items->len, self->error) &&
            bt_progress_report(self->input->options->progress, 0, self->error)) ||
           bt_input_locate(self->input, 0, self->error);
}
