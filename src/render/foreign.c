#include "render/foreign.h"

#include "render/block-cache.h"
#include "render/svg/morphology.h"
#include "render/svg/writer.h"

#include <librsvg/rsvg.h>

/* Pixels. A node is painted in one piece if it is this small, and else in blocks. */
#define MAX_WHOLE_SIDE 1536
#define BLOCK_SIDE 768
/* One that is being edited has smaller blocks, so that the part at the pointer comes soon, unless
 * their margins would outweigh them. */
#define EDITED_BLOCK_SIDE 256
#define MAX_EDITED_MARGIN 64
/* Past these, it is painted at a lower resolution: the margin that a block needs for its filters,
 * the side of a pattern's tile, and all the pixels that librsvg holds at once. */
#define MAX_MARGIN 384
#define MAX_TILE_SIDE 4096
#define MAX_HELD_PIXELS 48e6
/* Of filters and masks in a PDF, in pixels to the px. */
#define PRINT_RESOLUTION (300 / 96.0)
#define MAX_PRINT_SIDE 6000
/* Measuring magnifies by this much, since cairo's extents are whole pixels. */
#define MEASURE_SCALE 16.0

/* What painting a node will take. Lengths are on the page. */
typedef struct {
    double radius, tile;
    int surfaces;
    bool needs_pixels;
    double spread;       /* the largest radius of an feMorphology */
    double spread_scale; /* the largest user unit of a node that has one */
} Needs;

typedef struct {
    const BtNode *node;
    Needs needs;
} Survey;

static void survey_markup(BtMarkup *markup, void *data)
{
    Survey *self = data;
    const BtMarkupExtent *extent = &markup->extent;
    double scale = bt_affine_max_scale(self->node->props.matrix);
    if (extent->too_costly)
        return;
    if (markup == self->node->props.effects[BT_EFFECT_FILTER] ||
        markup == self->node->props.effects[BT_EFFECT_MASK] || markup == self->node->props.markup)
        self->needs.radius += extent->radius * scale;
    if (extent->spread > 0) {
        self->needs.spread = fmax(self->needs.spread, extent->spread * scale);
        self->needs.spread_scale = fmax(self->needs.spread_scale, scale);
    }
    self->needs.tile =
        fmax(self->needs.tile,
             fmax(extent->tile * scale,
                  extent->relative_tile * bt_vec_magnitude(bt_box_size(self->node->rough_bounds))));
    self->needs.surfaces += extent->primitives;
}

static Needs survey(const BtDrawing *drawing, int id)
{
    const BtNode *node = bt_drawing_node(drawing, id);
    Survey self = {.node = node};
    for (int i = 0; i < bt_node_n_members(node); i++) {
        Needs inner = survey(drawing, bt_node_member(node, i));
        self.needs = (Needs){MAX(self.needs.radius, inner.radius),
                             MAX(self.needs.tile, inner.tile),
                             MAX(self.needs.surfaces, inner.surfaces),
                             self.needs.needs_pixels || inner.needs_pixels,
                             MAX(self.needs.spread, inner.spread),
                             MAX(self.needs.spread_scale, inner.spread_scale)};
    }
    bt_props_foreach_markup(&node->props, survey_markup, &self);
    self.needs.needs_pixels |= self.needs.surfaces > 0 && bt_node_is_foreign(node);
    self.needs.needs_pixels |= node->props.effects[BT_EFFECT_MASK] != NULL;
    self.needs.surfaces += !bt_group_is_plain(node) && self.needs.needs_pixels;
    return self.needs;
}

/* Shows `area` of the body's user space in a viewport at the context's origin. `spread_scale`
 * is as in Needs. */
static void render(cairo_t *cr, const char *body, const GPtrArray *defs, BtBox area, BtVec size,
                   double spread_scale)
{
    g_autoptr(GString) svg =
        g_string_new("<svg xmlns=\"" BT_SVG_NAMESPACE "\" xmlns:xlink=\"" BT_XLINK_NAMESPACE
                     "\" preserveAspectRatio=\"none\"");
    bt_append_numbers(svg, "viewBox",
                      (double[]){area.x0, area.y0, area.x1 - area.x0, area.y1 - area.y0}, 4);
    g_string_append(svg, ">");
    bt_append_defs(svg, defs, "");
    if (spread_scale > 0)
        bt_split_morphology(svg, spread_scale * size.x / (area.x1 - area.x0));
    g_string_append(svg, body);
    g_string_append(svg, "</svg>");
    g_autoptr(GInputStream) stream =
        g_memory_input_stream_new_from_data(svg->str, (gssize)svg->len, NULL);
    g_autoptr(GError) error = NULL;
    RsvgHandle *handle =
        rsvg_handle_new_from_stream_sync(stream, NULL, RSVG_HANDLE_FLAG_UNLIMITED, NULL, &error);
    if (!handle)
        return;
    rsvg_handle_set_dpi(handle, 96);
    if (cairo_status(cr) == CAIRO_STATUS_SUCCESS)
        rsvg_handle_render_document(handle, cr, &(RsvgRectangle){0, 0, size.x, size.y}, &error);
    g_object_unref(handle);
}

static void render_node(cairo_t *cr, const BtDrawing *drawing, int id, BtBox area, BtVec size,
                        double tolerance)
{
    g_autoptr(GString) body = g_string_new(NULL);
    g_auto(BtSvgWriter) writer =
        bt_svg_writer(drawing, body, (BtFitting){.tolerance = tolerance, .total = 1});
    writer.painted = id;

    bt_svg_write_node(&writer, id, BT_AFFINE_IDENTITY);
    render(cr, body->str, writer.defs, area, size, survey(drawing, id).spread_scale);
}

typedef struct {
    const BtDrawing *drawing;
    int id;
    BtView view; /* to the blocks' pixels */
    BtBox block, padded;
    double side;
    bool edited;
} Job;

static cairo_surface_t *paint_block(void *data)
{
    const Job *job = data;
    BtVec size = bt_box_size(job->padded), kept = bt_box_size(job->block);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)size.x, (int)size.y);
    cairo_t *cr = cairo_create(surface);
    render_node(cr, job->drawing, job->id, bt_view_invert_box(job->view, job->padded), size,
                0.1 / job->view.scale);
    cairo_destroy(cr);
    if (bt_box_equal(job->block, job->padded))
        return surface;
    cairo_surface_t *cropped =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)kept.x, (int)kept.y);
    cr = cairo_create(cropped);
    cairo_set_source_surface(cr, surface, job->padded.x0 - job->block.x0,
                             job->padded.y0 - job->block.y0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return cropped;
}

static BtBox whole_pixels(BtBox box)
{
    return (BtBox){floor(box.x0), floor(box.y0), ceil(box.x1), ceil(box.y1)};
}

/* `shown` maps the blocks' pixels to the context's user space. */
static void show_block(cairo_t *cr, Job *job, BtView shown, BtBox clip)
{
    BtBlockKey key = {bt_drawing_node(job->drawing, job->id)->revision, job->view,
                      bt_box_origin(job->block), (guint64)job->side};
    BtBox box = bt_view_apply_box(shown, job->block), part = bt_box_intersect(box, clip);
    cairo_surface_t *surface = bt_block_cache_get(&key, paint_block, job);
    cairo_save(cr);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
    cairo_rectangle(cr, part.x0, part.y0, part.x1 - part.x0, part.y1 - part.y0);
    cairo_translate(cr, box.x0, box.y0);
    cairo_scale(cr, shown.scale, shown.scale);
    cairo_set_source_surface(cr, surface, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(surface);
}

static double resolution_for(const Needs *needs, BtBox bounds, double wanted)
{
    double side = bt_vec_magnitude(bt_box_size(bounds)),
           most = MIN(sqrt(MAX_HELD_PIXELS / MAX(needs->surfaces, 1)), MAX_WHOLE_SIDE);
    double resolution =
        fmin(wanted, fmin(MAX_TILE_SIDE / needs->tile, BT_MAX_MORPHOLOGY_RADIUS / needs->spread));
    if (most < MAX_WHOLE_SIDE)
        return MIN(resolution, most / side);
    return MIN(resolution, MAX(MAX_WHOLE_SIDE / side, MAX_MARGIN / needs->radius));
}

static void paint_blocks(cairo_t *cr, Job job, const Needs *needs, BtView view, BtBox clip,
                         double wanted)
{
    BtBox bounds = bt_drawing_node(job.drawing, job.id)->rough_bounds;
    double resolution = resolution_for(needs, bounds, wanted);
    if (bt_box_is_empty(bounds) || !isnormal(resolution))
        return;
    BtView shown = {view.scale / resolution, view.offset};
    job.view = (BtView){.scale = resolution};
    if (resolution == view.scale) {
        /* Every tile has the same fraction of a pixel, but for rounding. */
        shown.offset = bt_vec(round(view.offset.x), round(view.offset.y));
        job.view.offset = bt_vec(round(256 * (view.offset.x - shown.offset.x)) / 256,
                                 round(256 * (view.offset.y - shown.offset.y)) / 256);
    }
    BtBox all = whole_pixels(bt_box_grow(bt_view_apply_box(job.view, bounds), 1)),
          wanted_part = bt_box_intersect(all, bt_view_invert_box(shown, clip));
    double margin = ceil(needs->radius * resolution);
    if (bt_box_is_empty(wanted_part))
        return;
    bool small = job.edited && margin <= MAX_EDITED_MARGIN;
    if (bt_vec_magnitude(bt_box_size(all)) <= (small ? EDITED_BLOCK_SIDE : MAX_WHOLE_SIDE) + 4) {
        job.block = job.padded = all;
        show_block(cr, &job, shown, clip);
        return;
    }
    double side = job.side = small ? EDITED_BLOCK_SIDE : BLOCK_SIDE;
    for (gint64 row = (gint64)floor(wanted_part.y0 / side); (double)row * side < wanted_part.y1;
         row++)
        for (gint64 column = (gint64)floor(wanted_part.x0 / side);
             (double)column * side < wanted_part.x1; column++) {
            BtVec corner = bt_vec((double)column * side, (double)row * side);
            job.block = bt_box_intersect(
                all, (BtBox){corner.x, corner.y, corner.x + side, corner.y + side});
            job.padded = bt_box_intersect(all, bt_box_grow(job.block, margin));
            show_block(cr, &job, shown, clip);
        }
}

void bt_foreign_paint(cairo_t *cr, const BtDrawing *drawing, int id, BtView view, BtBox clip,
                      bool edited)
{
    Needs needs = survey(drawing, id);
    paint_blocks(cr, (Job){.drawing = drawing, .id = id, .edited = edited}, &needs, view, clip,
                 view.scale);
}

void bt_foreign_paint_vectors(cairo_t *cr, const BtDrawing *drawing, int id, BtBox area,
                              double tolerance)
{
    Needs needs = survey(drawing, id);
    double pixels = drawing->page.unit->pixels,
           finest = MAX_PRINT_SIDE / bt_vec_magnitude(bt_box_size(area));
    if (needs.needs_pixels || needs.tile * pixels > MAX_TILE_SIDE) {
        paint_blocks(cr, (Job){.drawing = drawing, .id = id}, &needs, (BtView){.scale = 1}, area,
                     MIN(PRINT_RESOLUTION * pixels, finest));
        return;
    }
    /* On a context of its own, since a fault in the markup would spoil the caller's for good. */
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    cairo_push_group(cr);
    cairo_t *own = cairo_create(cairo_get_group_target(cr));
    cairo_set_matrix(own, &matrix);
    cairo_translate(own, area.x0, area.y0);
    render_node(own, drawing, id, area, bt_box_size(area), tolerance);
    cairo_destroy(own);
    cairo_pop_group_to_source(cr);
    cairo_paint(cr);
}

/* Patterns, masks and filters would take surfaces the size of the viewport, and add no outline. */
BtBox bt_foreign_measure(const char *element, const GPtrArray *defs)
{
    g_autofree char *bare =
        g_strconcat("<style>*{fill:black!important;filter:none!important;mask:none!important;"
                    "opacity:1!important;mix-blend-mode:normal!important}[style*='stroke:url']{"
                    "stroke:black!important}</style>",
                    element, NULL);
    const BtBox area = {-1e5, -1e5, 1e5, 1e5};
    cairo_surface_t *surface = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, NULL);
    cairo_t *cr = cairo_create(surface);
    double x = 0, y = 0, width = 0, height = 0;
    cairo_translate(cr, MEASURE_SCALE * area.x0, MEASURE_SCALE * area.y0);
    render(cr, bare, defs, area, bt_vec_scale(bt_box_size(area), MEASURE_SCALE), 0);
    cairo_destroy(cr);
    cairo_recording_surface_ink_extents(surface, &x, &y, &width, &height);
    cairo_surface_destroy(surface);
    return width > 0 && height > 0 ? bt_view_invert_box((BtView){.scale = MEASURE_SCALE},
                                                        (BtBox){x, y, x + width, y + height})
                                   : BT_BOX_EMPTY;
}

BtMarkup *bt_foreign_reword(const BtMarkup *text, const char *words)
{
    g_autofree char *element = bt_xml_reword(text->text, strlen(text->text), words);
    BtMarkupExtent extent = text->extent;
    if (!extent.too_costly)
        extent.box = bt_foreign_measure(element, text->defs);
    return bt_markup_new(element, text->defs, extent);
}
