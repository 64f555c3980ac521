/* Counts what a file holds that Batten cannot draw, and names it in one warning. */
#include "io/dxf/reader.h"

#include <glib/gi18n.h>

/* The most kinds that are named by their type, for want of a plain word. */
#define MAX_UNKNOWN_KINDS 12

/* Each is followed by its count in brackets, and so needs no singular. */
static const struct {
    const char *types, *words; /* the types stand between commas */
} kinds[] = {
    {",POINT,", N_("single points")},
    {",XLINE,RAY,", N_("endless construction lines")},
    {",LEADER,MLEADER,MULTILEADER,", N_("leaders")},
    {",TOLERANCE,", N_("tolerance frames")},
    {",DIMENSION,ARC_DIMENSION,LARGE_RADIAL_DIMENSION,",
     N_("dimensions saved without their lines")},
    {",ACAD_TABLE,", N_("tables saved without their lines")},
    {",MLINE,", N_("multilines")},
    {",MPOLYGON,", N_("map polygons")},
    {",IMAGE,OLEFRAME,OLE2FRAME,PDFUNDERLAY,PDFREFERENCE,DWFUNDERLAY,DGNUNDERLAY,",
     N_("pictures and underlays")},
    {",WIPEOUT,", N_("wipeouts")},
    {",SHAPE,", N_("symbols from shape files")},
    {",REGION,", N_("regions")},
    {",3DFACE,3DSOLID,BODY,MESH,POLYLINE,HELIX,SURFACE,PLANESURFACE,EXTRUDEDSURFACE,LOFTEDSURFACE,"
     "REVOLVEDSURFACE,SWEPTSURFACE,",
     N_("3D objects")},
    {",ACAD_PROXY_ENTITY,", N_("objects of other programs")},
    {",SPLINE,", N_("damaged splines")},
    {",HATCH,", N_("hatches without a usable boundary")},
    {",TEXT,MTEXT,ATTRIB,ATTDEF,", N_("texts that are too long or have no size")},
    {"," BT_DXF_LOST_LAYOUT ",", N_("objects on paper layouts")},
    {"," BT_DXF_LOST_REFERENCE ",", N_("drawings in other files")},
    {"," BT_DXF_LOST_CLIP ",", N_("the clipping of blocks")},
    {"," BT_DXF_LOST_GRADIENT ",", N_("the gradients of hatches")},
    {"," BT_DXF_LOST_PATTERN ",", N_("hatch patterns that are too dense or not defined")},
    {"," BT_DXF_LOST_LINE_TYPE ",",
     N_("dashes that are not defined, too dense or on tapered lines")},
    {"," BT_DXF_LOST_SYMBOLS ",", N_("the letters and symbols in line types")},
    {"," BT_DXF_LOST_FORMAT ",", N_("underlines and changes of style within a text")},
};

static const char *words_for(const char *type)
{
    g_autofree char *between = g_strconcat(",", type, ",", NULL);
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (strstr(kinds[i].types, between))
            return _(kinds[i].words);
    return NULL;
}

void bt_dxf_omit(const BtDxfReader *self, const char *what)
{
    const char *words = words_for(what), *key = words ? words : what;
    int count = GPOINTER_TO_INT(g_tree_lookup(self->omissions, key));
    if (words || count > 0 || g_tree_nnodes(self->omissions) < MAX_UNKNOWN_KINDS)
        g_tree_insert(self->omissions, (char *)key, GINT_TO_POINTER(count + 1));
}

static gboolean append_omission(void *what, void *count, void *list)
{
    bool known = false;
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++)
        known |= what == _(kinds[i].words);
    g_autofree char *words = known ? g_strdup(what) : bt_excerpt(what);
    g_string_append_printf(list, "%s%s (%d)", ((GString *)list)->len ? ", " : "", words,
                           GPOINTER_TO_INT(count));
    return FALSE;
}

void bt_dxf_report_omissions(const BtDxfReader *self)
{
    g_autoptr(GString) list = g_string_new(NULL);
    g_tree_foreach(self->omissions, append_omission, list);
    if (list->len > 0)
        bt_input_warn(self->input, 0, _("left out: %s"), list->str);
}
