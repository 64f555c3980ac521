/* Each path of what shows is one entity, on a layer named after its shape: a CIRCLE, an LWPOLYLINE
 * of lines and arcs, a POINT, or else a cubic SPLINE. y grows upward from the area's lower edge. */
#include "io/cuts.h"
#include "io/dxf/colours.h"
#include "io/dxf/entities.h"
#include "io/dxf/sections.h"
#include "io/export.h"
#include "io/output.h"
#include "ops/fit/arcs.h"

#include <glib/gi18n.h>

#define MAX_LAYER_NAME 200
/* Of the tolerance: what outlines and clips may use, and cubics that are to become arcs. */
#define OUTLINE_SHARE 0.2

typedef struct {
    BtDxf dxf;
    BtAffine map;
    BtFitting fitting;
    double arc_tolerance; /* 0 for splines */
    bool unicode, true_colour;
    GPtrArray *layers;
    GHashTable *known; /* layer names are not case-sensitive: from the folded to the first seen */
} Writer;

/* What the entities of one paint have in common. */
typedef struct {
    const char *name;
    BtColour colour;
    bool closed;
} Look;

static void layer_free(void *data)
{
    g_free(((BtDxfLayer *)data)->name);
    g_free(data);
}

/* DXF forbids these signs in a layer's name. Normalising comes first, since it can make some. */
static char *layer_name(const char *name)
{
    GString *safe = g_string_new(NULL);
    g_autofree char *normal = g_utf8_normalize(name ? name : "", -1, G_NORMALIZE_NFC);
    for (const char *at = normal ? normal : ""; *at && safe->len < MAX_LAYER_NAME;
         at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c < 0x20 || c > 0xffff || (c < 0x80 && strchr("<>/\\\":;?*|,=`^\x7f", (int)c)))
            g_string_append_c(safe, '_');
        else
            g_string_append_unichar(safe, c);
    }
    g_autofree char *stripped = g_strstrip(g_string_free(safe, FALSE));
    return g_strdup(*stripped ? stripped : "0");
}

/* A new layer takes the colour of its first entity. */
static const BtDxfLayer *layer_for(Writer *self, const char *name, int colour)
{
    g_autofree char *safe = layer_name(name), *folded = g_utf8_casefold(safe, -1);
    BtDxfLayer *layer = g_hash_table_lookup(self->known, folded);
    if (layer)
        return layer;
    self->unicode |= !g_str_is_ascii(safe);
    layer = g_new(BtDxfLayer, 1);
    *layer = (BtDxfLayer){g_steal_pointer(&safe), colour};
    g_ptr_array_add(self->layers, layer);
    g_hash_table_insert(self->known, g_steal_pointer(&folded), layer);
    return layer;
}

static void begin_entity(Writer *self, const char *type, const char *subclass, const Look *look)
{
    bool exact;
    int index = bt_dxf_colour_index(look->colour, &exact);
    const BtDxfLayer *layer = layer_for(self, look->name, index);
    bt_dxf_record(&self->dxf, type, 0, BT_DXF_MODEL_SPACE, "AcDbEntity");
    bt_dxf_tag(&self->dxf, 8, layer->name);
    if (index != layer->colour || !exact)
        bt_dxf_number(&self->dxf, 62, index);
    if (!exact)
        bt_dxf_number(&self->dxf, 420, look->colour.r << 16 | look->colour.g << 8 | look->colour.b);
    self->true_colour |= !exact;
    bt_dxf_tag(&self->dxf, 100, subclass);
}

static void write_place(Writer *self, BtVec p, bool with_z)
{
    bt_dxf_place(&self->dxf, 10, bt_affine_point(self->map, p), with_z);
}

static void write_arcs(Writer *self, const GArray *arcs, const Look *look)
{
    const BtArc *all = (const BtArc *)(void *)arcs->data;
    BtVec centre;
    double radius;
    if (bt_arcs_are_circle(arcs, &centre, &radius)) {
        begin_entity(self, "CIRCLE", "AcDbCircle", look);
        write_place(self, centre, true);
        bt_dxf_number(&self->dxf, 40, radius * self->map.a);
        return;
    }
    BtVec end = all[arcs->len - 1].to;
    bool meets =
        look->closed && bt_vec_distance(end, all->from) <= 1e-9 * (1 + bt_vec_magnitude(end));
    begin_entity(self, "LWPOLYLINE", "AcDbPolyline", look);
    bt_dxf_number(&self->dxf, 90, arcs->len + !meets);
    bt_dxf_number(&self->dxf, 70, look->closed);
    for (guint i = 0; i < arcs->len; i++) {
        write_place(self, all[i].from, false);
        /* Turning y upward reverses the sense. */
        if (all[i].sweep != 0)
            bt_dxf_number(&self->dxf, 42, -tan(all[i].sweep / 4));
    }
    if (!meets)
        write_place(self, end, false);
}

/* Triple knots make a B-spline's control points those of the Béziers. It is never flagged as
 * closed, since LibreCAD would then take it for periodic and draw another curve. */
static void write_spline(Writer *self, const BtContour *contour, const Look *look)
{
    enum {
        PLANAR = 8
    };
    guint own = contour->segments->len;
    BtVec end = bt_contour_segment(contour, own - 1)->cubic.p[3];
    BtCubic closing = bt_cubic_line(end, contour->start);
    guint count = own + (look->closed && !contour->closed && !bt_vec_equal(end, contour->start));
    begin_entity(self, "SPLINE", "AcDbSpline", look);
    for (int axis = 0; axis < 3; axis++)
        bt_dxf_number(&self->dxf, 210 + 10 * axis, axis == 2);
    bt_dxf_number(&self->dxf, 70, PLANAR);
    bt_dxf_number(&self->dxf, 71, 3);
    bt_dxf_number(&self->dxf, 72, 3 * count + 5);
    bt_dxf_number(&self->dxf, 73, 3 * count + 1);
    bt_dxf_number(&self->dxf, 74, 0);
    for (guint i = 0; i <= count; i++)
        for (int repeat = i == 0 || i == count ? 4 : 3; repeat > 0; repeat--)
            bt_dxf_number(&self->dxf, 40, i);
    write_place(self, contour->start, true);
    for (guint i = 0; i < count; i++)
        for (int k = 1; k <= 3; k++)
            write_place(self, (i < own ? bt_contour_segment(contour, i)->cubic : closing).p[k],
                        true);
}

/* NULL for a contour that is to be a spline. */
static GArray *arcs_of(const Writer *self, const BtContour *contour)
{
    bool curved = false;
    for (guint i = 0; i < contour->segments->len; i++)
        curved |= !bt_contour_segment(contour, i)->line;
    if (!curved)
        return bt_segments_fit_arcs(contour->segments, self->arc_tolerance);
    return self->arc_tolerance > 0 ? bt_curve_fit_arcs(contour->curve, self->arc_tolerance)
                                   : bt_curve_exact_arcs(contour->curve);
}

static void write_contours(Writer *self, const GArray *contours, Look look)
{
    bool filled = look.closed;
    for (guint i = 0; i < contours->len; i++) {
        const BtContour *contour = &g_array_index(contours, BtContour, i);
        g_autoptr(GArray) arcs = arcs_of(self, contour);
        bool one_line = contour->segments->len == 1 && bt_contour_segment(contour, 0)->line;
        look.closed = contour->closed || (filled && !one_line);
        if (!arcs)
            write_spline(self, contour, &look);
        else if (arcs->len > 0)
            write_arcs(self, arcs, &look);
    }
}

static bool write_cut(const BtCut *cut, void *data, GError **error)
{
    Writer *self = data;
    Look look = {cut->name, cut->colour, cut->filled};
    g_autoptr(GArray) contours = bt_fit_contours(&self->fitting, cut->curves, error);
    if (!contours)
        return false;
    write_contours(self, contours, look);
    for (guint i = 0; !cut->filled && i < cut->curves->len; i++) {
        const BtCurve *curve = cut->curves->pdata[i];
        if (curve->n_points == 1) {
            begin_entity(self, "POINT", "AcDbPoint", &look);
            write_place(self, curve->points->pos, true);
        }
    }
    return true;
}

/* DXF's number for a unit. It has none for px and pt, which go out in millimetres. */
static int unit_code(const BtUnit *unit)
{
    return g_str_equal(unit->name, "in") ? 1 : g_str_equal(unit->name, "cm") ? 5 : 4;
}

/* R2000 is the oldest with all these entities. R2004 has true colours, and R2007 is in UTF-8. */
static const char *version_for(const Writer *self)
{
    return self->unicode ? "AC1021" : self->true_colour ? "AC1018" : "AC1015";
}

/* The header and the tables tell of the entities, so those are made first. */
static bool write_dxf(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                      GError **error)
{
    BtBox area = bt_export_unmasked_area(drawing, options);
    int unit = unit_code(drawing->page.unit);
    double k = unit == 4 ? drawing->page.unit->pixels / bt_unit_find("mm")->pixels : 1;
    g_autoptr(GString) entities = g_string_new(NULL);
    g_autoptr(GPtrArray) layers = g_ptr_array_new_with_free_func(layer_free);
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Writer writer = {.dxf = {entities, BT_DXF_FIRST_FREE},
                     .map = {k, 0, 0, -k, -k * area.x0, k * area.y1},
                     .layers = layers,
                     .known = known};
    double tolerance = bt_export_tolerance(drawing, options);
    writer.arc_tolerance = options->arcs ? tolerance : 0;
    writer.fitting = bt_fitting(drawing, options->arcs ? OUTLINE_SHARE * tolerance : tolerance,
                                options->nodes, options->progress);
    layer_for(&writer, "0", BT_DXF_FOREGROUND);
    bt_dxf_begin_section(&writer.dxf, "ENTITIES");
    if (!bt_export_cuts(drawing, options, OUTLINE_SHARE * tolerance, write_cut, &writer, error))
        return false;
    bt_dxf_tag(&writer.dxf, 0, "ENDSEC");
    bt_dxf_write_tail(&writer.dxf);
    writer.dxf.text = output->buffer;
    bt_dxf_write_head(&writer.dxf, &(BtDxfHead){version_for(&writer), unit,
                                                bt_vec_scale(bt_box_size(area), k), layers});
    g_string_append_len(output->buffer, entities->str, (gssize)entities->len);
    return true;
}

const BtFormat bt_format_dxf = {N_("DXF"),   {"dxf"},  NULL, BT_FORMAT_FITTED | BT_FORMAT_ARCS,
                                bt_dxf_read, write_dxf};
