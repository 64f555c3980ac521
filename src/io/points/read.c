/* Makes a drawing of a point list. */
#include "io/points/points.h"
#include "io/points/series.h"
#include "ops/deform/warp.h"

#include <glib/gi18n.h>

static BtBox bounds_of(const BtSeriesList *list)
{
    BtBox box = BT_BOX_EMPTY;
    for (guint i = 0; i < list->all->len; i++) {
        const BtSeries *series = list->all->pdata[i];
        for (guint k = 0; k < series->points->len; k++)
            box = bt_box_include(box, bt_series_point(series, k)->pos);
    }
    return box;
}

/* Handles are in t, so a derivative by x of order k is multiplied by the step to the k. */
static void pin_slopes(const BtSeries *series, guint index, int order, BtAffine map, BtPoint *point)
{
    const double *slopes = g_array_index(series->slopes, BtSlopes, index).of;
    bool last = index > 0 && index + 1 == series->points->len;
    guint from = index - last, to = MIN(from + 1, series->points->len - 1);
    double h = bt_series_point(series, to)->pos.x - bt_series_point(series, from)->pos.x;
    BtHigher higher = {0};
    if (!isnan(slopes[1]))
        bt_point_pin(
            point, last ? BT_SIDE_IN : BT_SIDE_OUT,
            bt_affine_direction(map, bt_vec_scale(bt_vec(1, slopes[1]), last ? -h / 3 : h / 3)));
    for (int k = 2; k <= order; k++) {
        higher.pinned[k] = !isnan(slopes[k]);
        higher.value[k] =
            bt_affine_direction(map, bt_vec(0, higher.pinned[k] ? slopes[k] * pow(h, k) : 0));
    }
    point->higher = bt_higher_new(&higher);
}

static BtCurveSettings graph_settings(int order)
{
    BtCurveSettings settings = {.scheme = bt_scheme_with_order()};
    bt_curve_settings_set(&settings, settings.scheme->order, order);
    bt_curve_settings_set(&settings, &bt_param_spacing, BT_SPACING_X);
    return settings;
}

static BtCurve *make_curve(const BtSeries *series, int order, BtAffine map)
{
    BtCurveSettings settings = order ? graph_settings(order) : bt_curve_settings_default();
    guint count = series->points->len;
    bool repeats =
        !series->closed && count > 3 &&
        bt_vec_equal(bt_series_point(series, 0)->pos, bt_series_point(series, count - 1)->pos);
    settings.closed = series->closed || repeats;
    BtCurve *curve = bt_curve_new(&settings);
    for (guint i = 0; i < count - repeats; i++) {
        BtPoint point = *bt_series_point(series, i);
        point.pos = bt_affine_point(map, point.pos);
        if (order)
            pin_slopes(series, i, order, map, &point);
        bt_curve_append(curve, point);
        bt_points_release(&point, 1);
    }
    return curve;
}

static BtPage page_for(const BtReadOptions *options, const BtSeriesList *list, BtBox data)
{
    BtPage page = bt_page_default();
    if (options->page) {
        page.width = options->page->width;
        page.height = options->page->height;
        page.unit = options->page->unit;
    }
    if (options->place == BT_PLACE_KEEP) {
        page.unit = list->unit ? list->unit : page.unit;
        page.width = MAX(page.width, ceil(data.x1));
        page.height = MAX(page.height, ceil(data.y1));
    }
    return page;
}

BtDrawing *bt_points_read(const BtInput *input, GError **error)
{
    g_auto(BtTable) table = {0};
    g_auto(BtSeriesList) list = {0};
    if (!bt_table_init(&table, input, error) || !bt_series_list_read(&list, &table, error))
        return NULL;
    bt_series_list_shape_airfoil(&list, &table);
    BtBox data = bounds_of(&list);
    BtPage page = page_for(input->options, &list, data);
    BtAffine map = bt_page_placement(&page, input->options->place, data);
    g_autoptr(BtDrawing) drawing = bt_drawing_new(&page);
    for (guint i = 0; i < list.all->len; i++) {
        const BtSeries *series = list.all->pdata[i];
        BtNode *shape = bt_shape_new(NULL);
        if (series->points->len == 1)
            bt_input_warn(
                input, series->line,
                _("this point stands alone, so it draws nothing; a blank line ends a curve"));
        bt_drawing_add(drawing, BT_ROOT, shape);
        bt_node_set_name(shape, series->name);
        bt_node_edit_props(shape)->style.pen.width = 1 / page.unit->pixels;
        bt_shape_add_curve(shape, make_curve(series, list.order, map));
        if (!bt_curve_check(bt_shape_curve(shape, 0), NULL, error)) {
            bt_input_locate(input, series->line, error);
            return NULL;
        }
    }
    return g_steal_pointer(&drawing);
}

static bool read_pin(const BtTable *table, const BtRow *row, const int *columns, int line,
                     GArray *pins, GError **error)
{
    double values[4];
    int numbers = 0;
    for (int i = 0; i < 4; i++) {
        BtCell cell;
        if (!bt_table_read(table, row, columns[i], line, &cell, error))
            return false;
        numbers += cell.kind == BT_CELL_NUMBER;
        values[i] = cell.value;
    }
    if (numbers == 4)
        g_array_append_vals(pins, &(BtPin){{values[0], values[1]}, {values[2], values[3]}}, 1);
    return numbers == 0 || numbers == 4 ||
           bt_input_fail(table->input, line, error,
                         _("a pin needs four numbers: x, y, to_x and to_y"));
}

GArray *bt_pins_read(const BtInput *input, GError **error)
{
    static const char *const names[] = {"x", "y", "to_x", "to_y"};
    g_auto(BtTable) table = {0};
    g_auto(BtRow) row = {0};
    if (!bt_table_init(&table, input, error))
        return NULL;
    g_autoptr(GArray) pins = g_array_new(FALSE, FALSE, sizeof(BtPin));
    table.limit = BT_MAX_COORDINATE;
    int columns[4], line = table.body_line;
    for (int i = 0; i < 4; i++)
        columns[i] = bt_table_find(&table, "to_y", 0) >= 0 ? bt_table_find(&table, names[i], 0) : i;
    for (const char *text = table.body; *text; text = bt_next_line(text), line++) {
        bt_row_split(&row, text, table.dialect.separator);
        if (!row.comment && !read_pin(&table, &row, columns, line, pins, error))
            return NULL;
    }
    return g_steal_pointer(&pins);
}
