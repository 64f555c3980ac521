#include "io/svg/rewrite/rewrite.h"

#include "doc/live.h"
#include "io/export.h"
#include "io/svg/rewrite/private.h"
#include "io/svg/stored.h"

/* A property can be set in three ways, on the source's element and then on a fresh one. That may
 * repeat down a few levels, since a remedy for one element can disturb its members and clones. */
#define MAX_PASSES 24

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

/* The first patches come from comparing the drawing with the unedited source. An operand's node
 * says nothing about its element, so one that leaves its boolean waits for the first check. */
static void patch_edits(BtRewriter *self)
{
    for (guint i = 0, count = self->plans->len; i < count; i++) {
        BtPlan *plan = self->plans->pdata[i];
        int original = self->original_ids[plan->element];
        if (!plan->fresh && !plan->operand &&
            bt_drawing_painted_as(self->original->drawing, original) == original)
            bt_rewriter_patch(self, plan, self->original, original);
    }
}

/* Gives NULL if the rewriter is stuck or its writer has an error. */
static GString *rewrite(BtRewriter *self, const BtWriteOptions *options)
{
    bt_rewriter_plan_nodes(self);
    bt_rewriter_plan_page(self, options);
    patch_edits(self);
    for (int pass = 0; pass < MAX_PASSES && !self->stuck && !self->writer.error; pass++) {
        bt_rewriter_link_operands(self);
        g_autoptr(GString) text = bt_rewriter_emit(self);
        self->changed = false;
        if (bt_progress_report(options->progress, 0.5, &self->writer.error))
            bt_rewriter_verify(self, text);
        if (!self->changed && !self->stuck && !self->writer.error)
            return g_steal_pointer(&text);
    }
    return NULL;
}

static BtRewriter rewriter_for(const BtDrawing *drawing, const BtSource *source,
                               const BtSvgReading *original, const BtWriteOptions *options)
{
    BtFitting fitting = bt_fitting(drawing, bt_export_tolerance(drawing, options), options->nodes,
                                   options->progress);
    BtRewriter self = {.drawing = drawing,
                       .source = source,
                       .original = original,
                       .original_ids = bt_index_elements(original),
                       .users = count_users(original),
                       .by_element = g_new0(BtPlan *, original->n_elements + 1),
                       .by_id = g_new0(BtPlan *, bt_drawing_n_ids(drawing) + 1),
                       .plans = g_ptr_array_new_with_free_func(bt_plan_free),
                       .writer = bt_svg_writer(drawing, NULL, fitting),
                       .additions = g_array_new(FALSE, FALSE, sizeof(BtAddition))};
    self.writer.annotate = bt_svg_annotate;
    self.writer.literal = self.writer.with_hidden = true;
    return self;
}

static void rewriter_clear(BtRewriter *self)
{
    g_free(self->original_ids);
    g_free(self->users);
    g_free(self->by_element);
    g_free(self->by_id);
    g_ptr_array_unref(self->plans);
    bt_svg_writer_clear(&self->writer);
    g_free(self->background);
    g_array_unref(self->additions);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtRewriter, rewriter_clear)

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
    if (!bt_read_quietly(drawing->source, &original))
        return BT_REWRITE_IMPOSSIBLE;
    if (options->area == BT_AREA_PAGE && !options->has_background &&
        bt_drawing_equal(drawing, original.drawing)) {
        keep_file(bytes, drawing->source, options->compressed);
        return BT_REWRITE_DONE;
    }
    g_autoptr(BtSource) source = bt_source_decode(drawing->source, original.n_elements);
    if (!source)
        return BT_REWRITE_IMPOSSIBLE;
    g_auto(BtRewriter) self = rewriter_for(drawing, source, &original, options);
    g_autoptr(GString) text = rewrite(&self, options);
    if (self.writer.error) {
        g_propagate_error(error, g_steal_pointer(&self.writer.error));
        return BT_REWRITE_FAILED;
    }
    if (!text)
        return BT_REWRITE_IMPOSSIBLE;
    bt_source_encode(source, text, bytes);
    return BT_REWRITE_DONE;
}
