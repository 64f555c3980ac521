#include "io/svg/rewrite/rewrite.h"

#include "io/batten/batten.h"
#include "io/export.h"
#include "io/svg/rewrite/private.h"
#include "io/svg/stored.h"
#include "io/svg/svg.h"

/* Three ways to set a property, in the source's element and then in a fresh one, and a few to
 * spare. */
#define MAX_PASSES 12

static bool read_text(GBytes *bytes, BtSvgReading *reading)
{
    BtInput input = bt_input("", bytes, NULL);
    if (!bt_svg_read_with_origins(&input, reading, NULL) ||
        !bt_drawing_check(reading->drawing, NULL))
        return false;
    bt_drawing_solve(reading->drawing);
    return true;
}

/* By element, the node outside any clip that it was read as. */
static int *index_elements(const BtSvgReading *reading)
{
    g_autoptr(GArray) ids =
        bt_drawing_list(reading->drawing, BT_ROOT, BT_LIST_NODES | BT_LIST_RESULTS);
    int *index = g_new(int, reading->n_elements + 1);

    for (int i = 0; i <= reading->n_elements; i++)
        index[i] = BT_NO_NODE;
    BT_IDS_FOREACH (id, ids)
        index[bt_drawing_node(reading->drawing, *id)->props.element] = *id;
    index[0] = BT_NO_NODE;
    return index;
}

static int *count_users(const BtSvgReading *reading)
{
    g_autoptr(GArray) ids = bt_drawing_list(reading->drawing, BT_ROOT, BT_LIST_EVERYTHING);
    int *users = g_new0(int, reading->n_elements + 1);
    BT_IDS_FOREACH (id, ids) {
        const BtProps *props = &bt_drawing_node(reading->drawing, *id)->props;
        users[props->element]++;
        users[props->style.fill.gradient ? props->style.fill.gradient->element : 0]++;
        users[props->style.stroke.gradient ? props->style.stroke.gradient->element : 0]++;
    }
    return users;
}

/* A switch shows one child, so it can hold nothing but what it had. */
static bool breaks_switch(const BtRewriter *self, const BtNode *node, const BtNode *original)
{
    if (!bt_source_is(self->source, node->props.element, "switch"))
        return false;
    if (bt_node_n_members(node) != bt_node_n_members(original))
        return true;
    return bt_node_n_members(node) > 0 &&
           bt_drawing_node(self->drawing, bt_node_member(node, 0))->props.element !=
               bt_drawing_node(self->original->drawing, bt_node_member(original, 0))->props.element;
}

static void plan_nodes(BtRewriter *self)
{
    const BtDrawing *original = self->original->drawing;
    g_autoptr(GArray) ids =
        bt_drawing_list(self->drawing, BT_ROOT, BT_LIST_NODES | BT_LIST_RESULTS);
    double units = original->page.unit->pixels / self->drawing->page.unit->pixels;
    bt_plan_new(self, BT_ROOT, 1)->space = bt_affine_then(
        bt_drawing_node(original, BT_ROOT)->props.matrix, bt_affine_scale(units, units));
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(self->drawing, *id);
        int element = node->props.element;
        if (*id == BT_ROOT)
            continue;
        bool claims = element <= self->original->n_elements &&
                      self->original_ids[element] != BT_NO_NODE && !self->by_element[element];
        const BtNode *was = claims ? bt_drawing_node(original, self->original_ids[element]) : NULL;
        claims = was && bt_node_is_container(was) == bt_node_is_container(node);
        BtPlan *plan = bt_plan_new(self, *id, claims ? element : 0);
        plan->fresh = !claims || was->kind != node->kind || breaks_switch(self, node, was);
        plan->space =
            claims ? node->props.matrix
                   : bt_svg_choose_space(
                         node, bt_plan_of(self, bt_drawing_parent(self->drawing, *id))->space);
    }
}

static void set_side(BtPlan *root, const char *name, double length, const BtUnit *unit)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bt_append_rounded(text, length);
    bt_plan_set(root, name, g_string_append(text, unit->name)->str, BT_SET_ATTRIBUTE);
}

static void plan_viewport(BtRewriter *self, BtBox area)
{
    const BtUnit *unit = self->drawing->page.unit;
    BtPlan *root = bt_plan_of(self, BT_ROOT);
    double units = self->original->drawing->page.unit->pixels / unit->pixels;
    BtAffine fit =
        bt_affine_then(bt_svg_origin(self->original, BT_ROOT)->base, bt_affine_scale(units, units));
    BtBox view = bt_affine_box(bt_affine_invert(fit), area);
    const double values[] = {view.x0, view.y0, view.x1 - view.x0, view.y1 - view.y0};
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        bt_append_rounded(g_string_append(text, i ? " " : ""), values[i]);
    set_side(root, "width", area.x1 - area.x0, unit);
    set_side(root, "height", area.y1 - area.y0, unit);
    bt_plan_set(root, "viewBox", text->str, BT_SET_ATTRIBUTE);
}

static void plan_page(BtRewriter *self, const BtWriteOptions *options)
{
    const BtPage *page = &self->drawing->page, *old = &self->original->drawing->page;
    BtPlan *root = bt_plan_of(self, BT_ROOT);
    BtBox area = bt_export_area(self->drawing, options);
    BtPaint background = bt_export_background(self->drawing, options);
    bool resized = page->unit != old->unit || !bt_box_equal(area, bt_page_box(old));
    g_autofree char *aids = bt_batten_print_aids(page), *old_aids = bt_batten_print_aids(old);
    if (resized)
        plan_viewport(self, area);
    if (options->whole && g_strcmp0(aids, old_aids) != 0)
        bt_plan_set(root, "batten:page", aids, BT_SET_ATTRIBUTE);
    if (!resized && bt_paint_equal(background, old->background))
        return;
    GString *text = g_string_new(NULL);
    if (background.on)
        bt_svg_append_background(text, bt_affine_box(bt_affine_invert(root->space), area),
                                 background, false);
    self->background = g_string_free(text, FALSE);
}

static int element_at(const BtSource *source, size_t offset)
{
    int low = 1, high = (int)source->elements->len;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (bt_source_span(source, middle)->start <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* Reads the text back, and patches what it got wrong. */
static void verify(BtRewriter *self, const GString *text)
{
    g_autoptr(GString) encoded = g_string_new(NULL);
    bt_source_encode(self->source, text, encoded);
    g_autoptr(GBytes) bytes = g_bytes_new_static(encoded->str, encoded->len);
    g_auto(BtSvgReading) reading = {0};
    g_autoptr(BtSource) written = bt_source_new(text->str);
    if (!read_text(bytes, &reading) || (int)written->elements->len != reading.n_elements + 1) {
        self->stuck = true;
        return;
    }
    g_autofree int *ids = index_elements(&reading);
    for (guint i = 0, count = self->plans->len; i < count; i++) {
        BtPlan *plan = self->plans->pdata[i];
        if (plan->id == BT_NO_NODE || plan->in_clip || plan->offset == G_MAXSIZE)
            continue;
        int id = ids[element_at(written, plan->offset)];
        if (id != BT_NO_NODE) {
            bt_rewriter_patch(self, plan, &reading, id);
        } else if (!plan->fresh) {
            bt_rewriter_write_afresh(self, plan);
        }
    }
}

static GString *rewrite(BtRewriter *self, const BtWriteOptions *options)
{
    plan_nodes(self);
    plan_page(self, options);
    for (guint i = 0, count = self->plans->len; i < count; i++) {
        BtPlan *plan = self->plans->pdata[i];
        if (!plan->fresh)
            bt_rewriter_patch(self, plan, self->original, self->original_ids[plan->element]);
    }
    for (int pass = 0; pass < MAX_PASSES && !self->stuck && !self->writer.error; pass++) {
        g_autoptr(GString) text = bt_rewriter_emit(self);
        self->changed = false;
        if (!g_str_equal(text->str, self->source->text) &&
            bt_progress_report(options->progress, 0.5, &self->writer.error))
            verify(self, text);
        if (!self->changed && !self->stuck && !self->writer.error)
            return g_steal_pointer(&text);
    }
    return NULL;
}

static void keep_file(GString *bytes, GBytes *file, bool compressed)
{
    BtInput input = bt_input("", file, NULL);
    g_autoptr(GBytes) kept = compressed ? g_bytes_ref(file) : bt_xml_inflate(&input, NULL);
    g_string_append_len(bytes, g_bytes_get_data(kept, NULL), (gssize)g_bytes_get_size(kept));
}

BtRewriteResult bt_svg_rewrite(GString *bytes, const BtDrawing *drawing,
                               const BtWriteOptions *options, GError **error)
{
    g_auto(BtSvgReading) original = {0};
    if (!read_text(drawing->source, &original))
        return BT_REWRITE_IMPOSSIBLE;
    if (options->area == BT_AREA_PAGE && !options->has_background &&
        bt_drawing_equal(drawing, original.drawing)) {
        keep_file(bytes, drawing->source, options->compressed);
        return BT_REWRITE_DONE;
    }
    g_autoptr(BtSource) source = bt_source_decode(drawing->source, original.n_elements);
    if (!source)
        return BT_REWRITE_IMPOSSIBLE;
    g_autofree int *original_ids = index_elements(&original), *users = count_users(&original);
    g_autofree BtPlan **by_id = g_new0(BtPlan *, bt_drawing_n_ids(drawing) + 1),
                      **by_element = g_new0(BtPlan *, original.n_elements + 1);
    g_autoptr(GPtrArray) plans = g_ptr_array_new_with_free_func(bt_plan_free);
    BtRewriter self = {drawing,
                       source,
                       &original,
                       original_ids,
                       users,
                       by_id,
                       by_element,
                       plans,
                       .writer =
                           bt_svg_writer(drawing, NULL,
                                         bt_fitting(drawing, bt_export_tolerance(drawing, options),
                                                    options->nodes, options->progress))};
    self.writer.annotate = bt_svg_annotate;
    self.writer.literal = self.writer.with_hidden = true;
    g_autoptr(GString) text = rewrite(&self, options);
    BtRewriteResult result = text                ? BT_REWRITE_DONE
                             : self.writer.error ? BT_REWRITE_FAILED
                                                 : BT_REWRITE_IMPOSSIBLE;
    if (text)
        bt_source_encode(source, text, bytes);
    else if (self.writer.error)
        g_propagate_error(error, g_steal_pointer(&self.writer.error));
    bt_svg_writer_clear(&self.writer);
    g_free(self.background);
    return result;
}
