#include "render/foreign.h"

#include "render/block-cache.h"
#include "render/picture/ink.h"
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
/* Past these pixels, the resolution is lowered: one image's side, which is near cairo's limit; one
 * image; one image times its filters' primitives; and all images, which cairo holds to the end. */
#define MAX_PRINT_SIDE 32000
#define MAX_PRINT_PIXELS 40e6
#define MAX_FILTERED_PIXELS 800e6
#define MAX_ALL_PRINT_PIXELS 200e6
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
} Job;

/* A copy of a box of whole pixels. */
static cairo_surface_t *crop(cairo_surface_t *surface, BtBox box)
{
    BtVec size = bt_box_size(box);
    cairo_surface_t *cropped =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)size.x, (int)size.y);
    cairo_t *cr = cairo_create(cropped);
    cairo_set_source_surface(cr, surface, -box.x0, -box.y0);
    cairo_paint(cr);
    cairo_destroy(cr);
    return cropped;
}

static cairo_surface_t *paint_block(void *data)
{
    const Job *job = data;
    BtVec size = bt_box_size(job->padded);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)size.x, (int)size.y);
    cairo_t *cr = cairo_create(surface);
    render_node(cr, job->drawing, job->id, bt_view_invert_box(job->view, job->padded), size,
                0.1 / job->view.scale);
    cairo_destroy(cr);
    if (bt_box_equal(job->block, job->padded))
        return surface;
    BtView into_surface = {1, bt_vec(-job->padded.x0, -job->padded.y0)};
    cairo_surface_t *cropped = crop(surface, bt_view_apply_box(into_surface, job->block));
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

/* The finest resolution at which librsvg paints the node's patterns and spreads in full. */
static double finest_resolution(const Needs *needs)
{
    return fmin(MAX_TILE_SIDE / needs->tile, BT_MAX_MORPHOLOGY_RADIUS / needs->spread);
}

static double resolution_for(const Needs *needs, BtBox bounds, double wanted)
{
    double side = bt_vec_magnitude(bt_box_size(bounds)),
           most = MIN(sqrt(MAX_HELD_PIXELS / MAX(needs->surfaces, 1)), MAX_WHOLE_SIDE);
    double resolution = fmin(wanted, finest_resolution(needs));
    if (most < MAX_WHOLE_SIDE)
        return MIN(resolution, most / side);
    return MIN(resolution, MAX(MAX_WHOLE_SIDE / side, MAX_MARGIN / needs->radius));
}

void bt_foreign_paint(cairo_t *cr, const BtDrawing *drawing, int id, BtView view, BtBox clip,
                      bool edited)
{
    Needs needs = survey(drawing, id);
    Job job = {.drawing = drawing, .id = id};
    BtBox bounds = bt_drawing_node(drawing, id)->rough_bounds;
    double resolution = resolution_for(&needs, bounds, view.scale);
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
    double margin = ceil(needs.radius * resolution);
    if (bt_box_is_empty(wanted_part))
        return;
    bool small = edited && margin <= MAX_EDITED_MARGIN;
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

static bool prints_as_image(const BtDrawing *drawing, const Needs *needs)
{
    return needs->needs_pixels || needs->tile * drawing->page.unit->pixels > MAX_TILE_SIDE;
}

static double area_of(BtBox box)
{
    return bt_box_is_empty(box) ? 0 : (box.x1 - box.x0) * (box.y1 - box.y0);
}

/* How much of `area` the images of a node and its members cover, overlaps counted each time. */
static double sum_image_areas(const BtDrawing *drawing, int id, BtBox area)
{
    const BtNode *node = bt_drawing_node(drawing, id);
    double sum = 0;
    if (node->props.hidden)
        return 0;
    if (bt_node_is_foreign(node)) {
        Needs needs = survey(drawing, id);
        return prints_as_image(drawing, &needs)
                   ? area_of(bt_box_intersect(node->rough_bounds, area))
                   : 0;
    }
    for (int i = 0; i < bt_node_n_painted_members(node); i++)
        sum += sum_image_areas(drawing, bt_node_member(node, i), area);
    return sum;
}

double bt_foreign_print_resolution(const BtDrawing *drawing, BtBox area)
{
    return fmin(PRINT_RESOLUTION * drawing->page.unit->pixels,
                sqrt(MAX_ALL_PRINT_PIXELS / sum_image_areas(drawing, BT_ROOT, area)));
}

/* The resolution for an image of `part` of a node. librsvg can hold `held` pixels of each of its
 * surfaces, which must cover either all that the part needs or a block with its margins. */
static double image_resolution(const Needs *needs, BtBox bounds, BtBox part, double held)
{
    BtBox needed = bt_box_intersect(bounds, bt_box_grow(part, needs->radius));
    double pixels = fmin(MAX_PRINT_PIXELS, MAX_FILTERED_PIXELS / MAX(needs->surfaces, 1)),
           by_size = fmin(sqrt(pixels / area_of(part)),
                          MAX_PRINT_SIDE / bt_vec_magnitude(bt_box_size(needed))),
           by_margin = fmax(sqrt(held / area_of(needed)), sqrt(held) / 4 / needs->radius);
    return fmin(finest_resolution(needs), fmin(by_size, by_margin));
}

/* Paints the pixels in `part` into one surface, in as few blocks as librsvg's memory allows. `all`
 * is the whole node's pixels. */
static cairo_surface_t *join_blocks(Job job, BtBox all, BtBox part, double margin, double held)
{
    BtVec size = bt_box_size(part);
    /* With a margin wider than a block allows, image_resolution() has made the whole fit. */
    bool at_once = margin - 1 > sqrt(held) / 4 ||
                   area_of(bt_box_intersect(all, bt_box_grow(part, margin))) <= held;
    int side = (int)ceil(at_once ? bt_vec_magnitude(size) : sqrt(held) - 2 * margin);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)size.x, (int)size.y);
    cairo_t *cr = cairo_create(surface);
    for (int y = 0; y < (int)size.y; y += side)
        for (int x = 0; x < (int)size.x; x += side) {
            BtVec corner = bt_vec(part.x0 + x, part.y0 + y);
            job.block = bt_box_intersect(
                part, (BtBox){corner.x, corner.y, corner.x + side, corner.y + side});
            job.padded = bt_box_intersect(all, bt_box_grow(job.block, margin));
            cairo_surface_t *block = paint_block(&job);
            cairo_set_source_surface(cr, block, x, y);
            cairo_paint(cr);
            cairo_surface_destroy(block);
        }
    cairo_destroy(cr);
    return surface;
}

/* A node is one image, since PDF viewers show hairlines between images that abut. */
static void print_image(cairo_t *cr, Job job, const Needs *needs, BtBox area, double wanted)
{
    BtBox bounds = bt_drawing_node(job.drawing, job.id)->rough_bounds,
          part = bt_box_intersect(bounds, area);
    double held = MAX_HELD_PIXELS / MAX(needs->surfaces, 1);
    if (area_of(part) == 0)
        return;
    job.view.scale = fmin(wanted, image_resolution(needs, bounds, part, held));
    if (!isnormal(job.view.scale))
        return;
    BtBox all = whole_pixels(bt_box_grow(bt_view_apply_box(job.view, bounds), 1)),
          pixels = whole_pixels(bt_box_grow(bt_view_apply_box(job.view, part), 1));
    cairo_surface_t *surface =
        join_blocks(job, all, pixels, ceil(needs->radius * job.view.scale), held);
    BtBox ink = bt_surface_ink(surface);
    if (!bt_box_is_empty(ink)) {
        /* A clear border lets a viewer smooth the ink's edge like any other. */
        ink = bt_box_grow(ink, 1);
        cairo_surface_t *image = crop(surface, ink);
        cairo_save(cr);
        cairo_scale(cr, 1 / job.view.scale, 1 / job.view.scale);
        cairo_set_source_surface(cr, image, pixels.x0 + ink.x0, pixels.y0 + ink.y0);
        cairo_paint(cr);
        cairo_restore(cr);
        cairo_surface_destroy(image);
    }
    cairo_surface_destroy(surface);
}

void bt_foreign_paint_vectors(cairo_t *cr, const BtDrawing *drawing, int id, BtBox area,
                              double tolerance, double resolution)
{
    Needs needs = survey(drawing, id);
    if (prints_as_image(drawing, &needs)) {
        print_image(cr, (Job){.drawing = drawing, .id = id}, &needs, area, resolution);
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
