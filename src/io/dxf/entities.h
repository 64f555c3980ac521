/* The curves that DXF's entities stand for, seen from above. */
#pragma once

#include "io/dxf/records.h"
#include "ops/edit/builder.h"

/* From the plane in which an entity's coordinates count to the world's. */
BtAffine bt_dxf_plane_of(const BtDxfRecord *entity);
/* Adds a LINE, an ARC, a CIRCLE, an ELLIPSE or a SPLINE. False for any other kind, or for a spline
 * that makes no sense. */
bool bt_dxf_add_entity(BtBuilder *builder, const BtDxfRecord *entity);
/* Adds the curve centre + u cos θ + v sin θ, as θ rises from one angle to the other, in turns. It
 * is empty if they are equal, and whole if they are a whole number of turns apart. */
void bt_dxf_add_arc(BtBuilder *builder, BtVec centre, BtVec u, BtVec v, double from, double to);

/* A vertex of a polyline, with the values of the segment that leaves it. */
typedef struct {
    BtVec p;
    double bulge; /* the tangent of a quarter of the angle of its arc */
    double start_width, end_width;
} BtDxfVertex;

/* The vertices in a record's own tags, as an LWPOLYLINE and a hatch's boundary have them. */
GArray *bt_dxf_list_vertices(const BtDxfRecord *record);
/* The angle that a segment turns by and the centre of its arc; or 0 if it is straight. */
double bt_dxf_sweep(BtVec from, BtVec to, double bulge, BtVec *centre);
void bt_dxf_add_segment(BtBuilder *builder, double bulge, BtVec to);
void bt_dxf_add_vertices(BtBuilder *builder, const GArray *vertices, bool closed);
/* Adds the line from point 10 of a LINE or of a hatch's edge to its point 11, if they differ. */
void bt_dxf_add_line(BtBuilder *builder, const BtDxfRecord *entity);

/* spline.c. A SPLINE and a hatch's edge keep the degree and the weights under different codes. */
typedef struct {
    int degree, weight;
} BtDxfSplineCodes;

bool bt_dxf_add_spline(BtBuilder *builder, const BtDxfRecord *record, BtDxfSplineCodes codes,
                       bool closed);

/* read.c */
BtDrawing *bt_dxf_read(const BtInput *input, GError **error);
