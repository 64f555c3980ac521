#include "ops/deform/warp.h"

#include "ops/numerics.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

/* The least height or width of a box, as a share of its other side. */
#define THINNEST 0.01
#define FOLD_SAMPLES 24

const char *const bt_warp_method_names[] = {"bilinear", "triangles", "bezier", "bspline", NULL};

/* As many functions as handles, on [0, 1]. A cubic has no knot at the second handle from each end.
 */
static BtBasis side_basis(BtWarpMethod method, int count)
{
    int degree = method == BT_WARP_BEZIER    ? count - 1
                 : method == BT_WARP_BSPLINE ? MIN(3, count - 1)
                                             : 1,
        spans = count - degree;
    double breaks[BT_MAX_WARP_SIDE] = {0};
    for (int i = 1; i <= spans; i++)
        breaks[i] = i == spans ? 1 : (i + (degree - 1) / 2.0) / (count - 1);
    return bt_basis_clamped(degree, breaks, spans + 1);
}

BtWarp *bt_warp_new(BtWarpMethod method, BtBox box, int columns, int rows)
{
    BtWarp *self = g_new0(BtWarp, 1);
    BtVec size = bt_box_size(box);
    double longer = bt_vec_magnitude(size) > 0 ? bt_vec_magnitude(size) : 4;
    BtVec pad = bt_vec(size.x < THINNEST * longer ? longer / 4 : 0,
                       size.y < THINNEST * longer ? longer / 4 : 0);
    self->method = method;
    self->box = (BtBox){box.x0 - pad.x, box.y0 - pad.y, box.x1 + pad.x, box.y1 + pad.y};
    self->columns = columns;
    self->rows = rows;
    self->across = side_basis(method, columns);
    self->down = side_basis(method, rows);
    return self;
}

BtWarp *bt_warp_copy(const BtWarp *self)
{
    BtWarp *copy = bt_warp_new(self->method, self->box, self->columns, self->rows);
    memcpy(copy->shifts, self->shifts, sizeof self->shifts);
    memcpy(copy->coefficients, self->coefficients, sizeof self->coefficients);
    return copy;
}

void bt_warp_free(BtWarp *self)
{
    bt_basis_clear(&self->across);
    bt_basis_clear(&self->down);
    g_free(self);
}

BtVec bt_warp_node(const BtWarp *self, int handle)
{
    BtVec size = bt_box_size(self->box);
    int column = handle % self->columns, row = handle / self->columns;
    return bt_vec(self->box.x0 + size.x * column / (self->columns - 1),
                  self->box.y0 + size.y * row / (self->rows - 1));
}

/* Interpolates along each of `lines` lines of the grid, in place. One factoring serves them all. */
static void solve_pass(const BtBasis *basis, BtVec *values, size_t along, size_t between, int lines)
{
    size_t n = basis->count, order[BT_MAX_WARP_SIDE];
    double entries[BT_MAX_WARP_SIDE * BT_MAX_WARP_SIDE] = {0};
    BtBasisRow row = {0};
    for (size_t i = 0; i < n; i++) {
        bt_basis_eval(basis, (double)i / (double)(n - 1), 0, &row);
        for (int k = 0; k <= basis->degree; k++)
            entries[i * n + row.first + k] = row.value[0][k];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(entries, n, n);
    gsl_permutation permutation = {n, order};
    int sign;
    bt_gsl_init();
    gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign);
    for (int line = 0; line < lines; line++)
        for (int axis = 0; axis < 2; axis++) {
            gsl_vector_view vector = gsl_vector_view_array_with_stride(
                (double *)&values[line * between] + axis, 2 * along, n);
            gsl_linalg_LU_svx(&matrix.matrix, &permutation, &vector.vector);
        }
}

void bt_warp_solve_cage(BtWarp *self)
{
    memcpy(self->coefficients, self->shifts, sizeof self->shifts);
    solve_pass(&self->across, self->coefficients, 1, self->columns, self->rows);
    solve_pass(&self->down, self->coefficients, self->columns, 1, self->columns);
}

typedef struct {
    BtBasisRow across, down;
} Rows;

static Rows rows_at(const BtWarp *self, BtVec p)
{
    Rows rows;
    rows.across.first = rows.down.first = 0;
    bt_basis_eval(&self->across, (p.x - self->box.x0) / (self->box.x1 - self->box.x0), 1,
                  &rows.across);
    bt_basis_eval(&self->down, (p.y - self->box.y0) / (self->box.y1 - self->box.y0), 1, &rows.down);
    return rows;
}

/* Each cell is cut along its falling diagonal. */
static bool is_upper_triangle(const Rows *rows)
{
    return rows->across.value[0][1] >= rows->down.value[0][1];
}

/* Which of the eight regions round the box holds p, or 0 for the box itself. */
static int outer_region(const BtWarp *self, BtVec p)
{
    int column = p.x < self->box.x0 ? 1 : p.x > self->box.x1 ? 2 : 0;
    int row = p.y < self->box.y0 ? 1 : p.y > self->box.y1 ? 2 : 0;
    return 3 * row + column;
}

BtJet bt_warp_apply(const BtWarp *self, BtVec p, BtVec direction)
{
    Rows rows = rows_at(self, p);
    BtVec size = bt_box_size(self->box), rate = bt_vec(direction.x / size.x, direction.y / size.y);
    const BtVec *c =
        self->coefficients + (ptrdiff_t)rows.down.first * self->columns + rows.across.first;
    BtJet jet = {p, direction, {0, 0}};
    /* Triangles carried on past the box would tear apart, so there the cells are bilinear. */
    if (self->method == BT_WARP_TRIANGLES && outer_region(self, p) == 0) {
        bool upper = is_upper_triangle(&rows);
        const BtVec *below = c + self->columns;
        BtVec across = upper ? bt_vec_sub(c[1], c[0]) : bt_vec_sub(below[1], below[0]),
              down = upper ? bt_vec_sub(below[1], c[1]) : bt_vec_sub(below[0], c[0]);
        jet.p = bt_vec_add(bt_vec_add(p, c[0]), bt_vec_mix(rows.across.value[0][1], across,
                                                           rows.down.value[0][1], down));
        jet.d1 = bt_vec_add(direction, bt_vec_mix(rate.x * (self->columns - 1), across,
                                                  rate.y * (self->rows - 1), down));
        return jet;
    }
    for (int j = 0; j <= self->down.degree; j++, c += self->columns)
        for (int i = 0; i <= self->across.degree; i++) {
            jet.p = bt_vec_madd(jet.p, rows.across.value[0][i] * rows.down.value[0][j], c[i]);
            jet.d1 = bt_vec_madd(jet.d1,
                                 rate.x * rows.across.value[1][i] * rows.down.value[0][j] +
                                     rate.y * rows.across.value[0][i] * rows.down.value[1][j],
                                 c[i]);
        }
    return jet;
}

int bt_warp_patch(const BtWarp *self, BtVec p)
{
    if (self->method == BT_WARP_BEZIER || self->method == BT_WARP_BSPLINE)
        return 0;
    Rows rows = rows_at(self, p);
    int cell = rows.down.first * self->columns + rows.across.first;
    if (self->method == BT_WARP_BILINEAR)
        return cell;
    int region = outer_region(self, p);
    return 10 * cell + (region > 0 ? region + 1 : is_upper_triangle(&rows));
}

bool bt_warp_get_affine(const BtWarp *self, BtAffine *map)
{
    BtVec size = bt_box_size(self->box), origin = bt_box_origin(self->box), first = self->shifts[0];
    BtVec x = bt_vec_scale(bt_vec_sub(self->shifts[self->columns - 1], first), 1 / size.x);
    BtVec y = bt_vec_scale(
        bt_vec_sub(self->shifts[(ptrdiff_t)(self->rows - 1) * self->columns], first), 1 / size.y);
    BtVec shift = bt_vec_sub(first, bt_vec_mix(origin.x, x, origin.y, y));
    *map = (BtAffine){1 + x.x, x.y, y.x, 1 + y.y, shift.x, shift.y};
    for (int i = 0; i < self->columns * self->rows; i++) {
        BtVec node = bt_warp_node(self, i);
        if (!(bt_vec_distance(bt_affine_point(*map, node), bt_vec_add(node, self->shifts[i])) <=
              1e-9 * bt_vec_magnitude(size)))
            return false;
    }
    return true;
}

bool bt_warp_folds(const BtWarp *self)
{
    BtVec size = bt_box_size(self->box);
    double least = INFINITY, most = -INFINITY;
    for (int row = 0; row < FOLD_SAMPLES; row++)
        for (int column = 0; column < FOLD_SAMPLES; column++) {
            BtVec p = bt_vec(self->box.x0 + size.x * (column + 0.5) / FOLD_SAMPLES,
                             self->box.y0 + size.y * (row + 0.5) / FOLD_SAMPLES);
            double area = bt_vec_cross(bt_warp_apply(self, p, bt_vec(1, 0)).d1,
                                       bt_warp_apply(self, p, bt_vec(0, 1)).d1);
            least = MIN(least, area);
            most = MAX(most, area);
        }
    return least < 1e-12 && most > -1e-12;
}
