/* The handles that best move some pins. Three aims are met in turn, each only with the freedom
 * that the ones before leave: the pins, the least bending, and the least stretching. */
#include "ops/deform/warp.h"
#include "ops/numerics.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

/* A singular value under this share of the largest counts as zero. */
#define RANK_THRESHOLD 1e-8

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_matrix, gsl_matrix_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_vector, gsl_vector_free)

typedef struct {
    gsl_matrix *shifts;  /* a row of x and y for each handle */
    gsl_matrix *freedom; /* its columns span the changes still allowed; NULL if there are none */
} Solution;

/* Brings `rows` × shifts as near to `wanted` as it can, and uses up the freedom that this takes.
 * Both must have at least as many rows as there are handles. `wanted` is overwritten. */
static void pursue(Solution *self, const gsl_matrix *rows, gsl_matrix *wanted)
{
    if (!self->freedom)
        return;
    size_t n = self->freedom->size2, rank = 0;
    g_autoptr(gsl_matrix) freedom = g_steal_pointer(&self->freedom);
    g_autoptr(gsl_matrix) u = gsl_matrix_alloc(rows->size1, n);
    g_autoptr(gsl_matrix) v = gsl_matrix_alloc(n, n);
    g_autoptr(gsl_matrix) directions = gsl_matrix_alloc(freedom->size1, n);
    g_autoptr(gsl_matrix) amounts = gsl_matrix_alloc(n, 2);
    g_autoptr(gsl_vector) singular = gsl_vector_alloc(n);
    g_autoptr(gsl_vector) work = gsl_vector_alloc(n);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, rows, freedom, 0, u);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, -1, rows, self->shifts, 1, wanted);
    bt_gsl_init();
    gsl_linalg_SV_decomp(u, v, singular, work);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, freedom, v, 0, directions);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, u, wanted, 0, amounts);
    for (size_t i = 0; i < n; i++) {
        double value = gsl_vector_get(singular, i);
        bool counts = value > RANK_THRESHOLD * MAX(gsl_vector_get(singular, 0), 1);
        gsl_vector_view row = gsl_matrix_row(amounts, i);
        gsl_vector_scale(&row.vector, counts ? 1 / value : 0);
        rank += counts;
    }
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, directions, amounts, 1, self->shifts);
    if (rank < n) {
        gsl_matrix_view rest =
            gsl_matrix_submatrix(directions, 0, rank, directions->size1, n - rank);
        self->freedom = gsl_matrix_alloc(directions->size1, n - rank);
        gsl_matrix_memcpy(self->freedom, &rest.matrix);
    }
}

/* The least-squares similarity, by complex regression; a translation if the pins share one place.
 */
static BtAffine fit_similarity(const BtPin *pins, int count)
{
    BtVec from = {0, 0}, to = {0, 0}, factor = {0, 0};
    double spread = 0;
    for (int i = 0; i < count; i++) {
        from = bt_vec_madd(from, 1.0 / count, pins[i].from);
        to = bt_vec_madd(to, 1.0 / count, pins[i].to);
    }
    for (int i = 0; i < count; i++) {
        BtVec a = bt_vec_sub(pins[i].from, from), b = bt_vec_sub(pins[i].to, to);
        factor = bt_vec_add(factor, bt_vec(bt_vec_dot(a, b), bt_vec_cross(a, b)));
        spread += bt_vec_dot(a, a);
    }
    factor =
        spread > 1e-20 * bt_vec_dot(from, from) ? bt_vec_scale(factor, 1 / spread) : bt_vec(1, 0);
    return bt_affine_then(
        bt_affine_about((BtAffine){factor.x, factor.y, -factor.y, factor.x, 0, 0}, from),
        bt_affine_translate(bt_vec_sub(to, from)));
}

static void follow_pins(Solution *solution, BtWarp *warp, const BtPin *pins, int count,
                        BtAffine base)
{
    size_t handles = solution->shifts->size1, height = MAX((size_t)count, handles);
    g_autoptr(gsl_matrix) rows = gsl_matrix_calloc(height, handles);
    g_autoptr(gsl_matrix) wanted = gsl_matrix_calloc(height, 2);
    for (size_t handle = 0; handle < handles; handle++) {
        /* A large unit, so that the pin's own coordinates do not round the result. */
        double unit = 1 + bt_vec_magnitude(bt_warp_node(warp, (int)handle));
        memset(warp->shifts, 0, sizeof warp->shifts);
        warp->shifts[handle].x = unit;
        bt_warp_solve_cage(warp);
        for (int i = 0; i < count; i++)
            gsl_matrix_set(rows, i, handle,
                           (bt_warp_apply(warp, pins[i].from, bt_vec(0, 0)).p.x - pins[i].from.x) /
                               unit);
    }
    for (int i = 0; i < count; i++) {
        BtVec rest = bt_vec_sub(pins[i].to, bt_affine_point(base, pins[i].from));
        gsl_matrix_set(wanted, i, 0, rest.x);
        gsl_matrix_set(wanted, i, 1, rest.y);
    }
    pursue(solution, rows, wanted);
}

/* Minimises the differences of one order over the grid of handles: 2 for a thin plate's bending. */
static void relax(Solution *solution, const BtWarp *warp, int order)
{
    static const double stencils[3][3] = {{1}, {-1, 1}, {1, -2, 1}};
    size_t handles = solution->shifts->size1, row = 0;
    g_autoptr(gsl_matrix) rows = gsl_matrix_calloc(3 * handles, handles);
    g_autoptr(gsl_matrix) wanted = gsl_matrix_calloc(3 * handles, 2);
    BtVec cell = bt_vec_sub(bt_warp_node(warp, warp->columns + 1), bt_warp_node(warp, 0));
    for (int across = 0; across <= order; across++) {
        int down = order - across;
        double weight =
            pow(cell.y / cell.x, (across - down) / 2.0) * (across && down ? G_SQRT2 : 1);
        for (int y = 0; y + down < warp->rows; y++)
            for (int x = 0; x + across < warp->columns; x++, row++)
                for (int k = 0; k < (across + 1) * (down + 1); k++) {
                    int i = k % (across + 1), j = k / (across + 1);
                    gsl_matrix_set(rows, row, (y + j) * warp->columns + x + i,
                                   weight * stencils[across][i] * stencils[down][j]);
                }
    }
    pursue(solution, rows, wanted);
}

void bt_warp_solve_pins(BtWarp *self, const BtPin *pins, int count)
{
    int handles = self->columns * self->rows;
    BtAffine base = fit_similarity(pins, count);
    g_autoptr(gsl_matrix) shifts = gsl_matrix_calloc(handles, 2);
    Solution solution = {shifts, gsl_matrix_alloc(handles, handles)};
    gsl_matrix_set_identity(solution.freedom);
    follow_pins(&solution, self, pins, count, base);
    relax(&solution, self, 2);
    relax(&solution, self, 1);
    g_clear_pointer(&solution.freedom, gsl_matrix_free);
    for (int i = 0; i < handles; i++) {
        BtVec node = bt_warp_node(self, i);
        self->shifts[i] =
            bt_vec_add(bt_vec_sub(bt_affine_point(base, node), node),
                       bt_vec(gsl_matrix_get(shifts, i, 0), gsl_matrix_get(shifts, i, 1)));
    }
    bt_warp_solve_cage(self);
}
