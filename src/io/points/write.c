#include "io/points/write.h"

#include "curve/measure/flatten.h"
#include "io/export.h"
#include "io/output.h"
#include "io/points/points.h"

#include <glib/gi18n.h>

typedef struct {
    BtOutput *output;
    int curve, per;
    BtVec *places;
    double tolerance;
    GArray *polyline;
} Writer;

static void write_row(Writer *self, double u, BtVec p)
{
    const double values[] = {self->curve, u, p.x, p.y};
    for (int i = 0; i < 4; i++) {
        bt_append_number(self->output->buffer, values[i]);
        g_string_append_c(self->output->buffer, i < 3 ? ',' : '\n');
    }
    bt_output_drain(self->output);
}

static void write_evenly(Writer *self, const BtCurve *curve, int interval)
{
    bt_curve_sample(curve, (BtSpan){interval, interval + 1}, self->per, self->places);
    for (int k = 0; k < self->per; k++)
        write_row(self, ((double)interval * self->per + k) / self->per, self->places[k]);
}

static void write_flattened(Writer *self, const BtCurve *curve, int interval)
{
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    g_array_set_size(self->polyline, 0);
    bt_piece_flatten(&piece, interval, &(BtFlattenOptions){self->tolerance, BT_BOX_EVERYTHING, 0},
                     self->polyline);
    for (guint i = 0; i + 1 < self->polyline->len; i++)
        write_row(self, interval + bt_polyline_at(self->polyline, i)->t,
                  bt_polyline_at(self->polyline, i)->p);
}

static bool write_rows(Writer *self, const BtDrawing *drawing, const BtWriteOptions *options,
                       GError **error)
{
    g_autoptr(GArray) shapes = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LOCKED | BT_LIST_RESULTS);
    double done = 0, total = (double)bt_drawing_count_points(drawing);
    g_string_append(self->output->buffer, "curve,u,x,y\n");
    BT_IDS_FOREACH (id, shapes) {
        const BtNode *shape = bt_drawing_node(drawing, *id);
        for (int c = 0; c < bt_shape_n_drawn(shape); c++, self->curve++) {
            const BtCurve *curve = bt_shape_drawn(shape, c);
            int n = bt_curve_n_intervals(curve);
            for (int i = 0; i < n && bt_output_drain(self->output); i++) {
                if (!bt_progress_report(options->progress, done++ / total, error))
                    return false;
                if (self->per)
                    write_evenly(self, curve, i);
                else
                    write_flattened(self, curve, i);
            }
            if (curve->n_points > 0)
                write_row(self, n, bt_curve_eval(curve, n).p);
        }
    }
    return true;
}

void bt_csv_write_samples(BtOutput *output, const BtDrawing *drawing, int per)
{
    g_autofree BtVec *places = g_new(BtVec, per);
    write_rows(&(Writer){.output = output, .per = per, .places = places}, drawing,
               &(BtWriteOptions){0}, NULL);
}

static bool write_csv(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                      GError **error)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    int omissions[BT_N_OMISSIONS] = {0};
    bt_export_count_omissions(drawing, false, omissions);
    bt_export_warn_of_omissions(options, omissions);
    return write_rows(&(Writer){.output = output,
                                .tolerance = bt_export_tolerance(drawing, options),
                                .polyline = polyline},
                      drawing, options, error);
}

const BtFormat bt_format_csv = {N_("Point list"),
                                {"csv", "tsv", "txt", "dat", "xy", "xyz", "sldcrv"},
                                NULL,
                                BT_FORMAT_FITTED | BT_FORMAT_COLUMNS,
                                bt_points_read,
                                write_csv};
