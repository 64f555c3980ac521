/* Poppler is loaded when the first PDF is opened. Its many libraries would slow every start. */
#include "io/input.h"
#include "io/pdf/pdf.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <gmodule.h>
#include <poppler.h>

#define LIBRARY "libpoppler-glib.so.8"

/* cairo keeps places to 1/256 of a unit, and up to 8 million units. */
#define MAX_MAGNIFICATION 16
/* Poppler paints a soft mask with a pixel to the unit, at worst over the whole page. These are the
 * most pixels for one mask, and for all of them. */
#define MASK_PIXELS 9e6
#define ALL_MASK_PIXELS 64e6
/* Of what cairo cannot write as vectors: pixels to the inch, and the most in all. */
#define FALLBACK_RESOLUTION 300
#define FALLBACK_PIXELS 16e6

typedef struct {
    __typeof__(poppler_document_new_from_bytes) *open;
    __typeof__(poppler_document_get_n_pages) *count_pages;
    __typeof__(poppler_document_get_page) *get_page;
    __typeof__(poppler_page_get_size) *get_size;
    __typeof__(poppler_page_render_for_printing) *render;
    __typeof__(poppler_error_quark) *error_quark;
} Poppler;

static void *load(void *unused)
{
    static Poppler self;
    GModule *module = g_module_open(LIBRARY, G_MODULE_BIND_LAZY | G_MODULE_BIND_LOCAL);
    bool complete =
        module && g_module_symbol(module, "poppler_document_new_from_bytes", (void **)&self.open) &&
        g_module_symbol(module, "poppler_document_get_n_pages", (void **)&self.count_pages) &&
        g_module_symbol(module, "poppler_document_get_page", (void **)&self.get_page) &&
        g_module_symbol(module, "poppler_page_get_size", (void **)&self.get_size) &&
        g_module_symbol(module, "poppler_page_render_for_printing", (void **)&self.render) &&
        g_module_symbol(module, "poppler_error_quark", (void **)&self.error_quark);
    return complete ? &self : NULL;
}

static const Poppler *get_poppler(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, load, NULL);
}

typedef struct {
    GByteArray *bytes;
    BtProgress *progress;
} Sink;

static cairo_status_t take_bytes(void *data, const unsigned char *bytes, unsigned size)
{
    Sink *sink = data;
    if (sink->bytes->len > BT_MAX_FILE_SIZE || bt_progress_is_cancelled(sink->progress))
        return CAIRO_STATUS_WRITE_ERROR;
    g_byte_array_append(sink->bytes, bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

/* A power of two, so that round numbers stay round. */
static double choose_magnification(BtVec size, int n_soft_masks)
{
    double pixels = n_soft_masks ? MIN(MASK_PIXELS, ALL_MASK_PIXELS / n_soft_masks) : INFINITY,
           most = MIN(sqrt(pixels / (size.x * size.y)), 0x1p17 / bt_vec_magnitude(size));
    /* On a page of ordinary size, precision counts for more than memory does. */
    double least = size.x * size.y <= MASK_PIXELS ? 1 : 0;
    return CLAMP(exp2(floor(log2(most))), least, MAX_MAGNIFICATION);
}

/* cairo keeps the union of the boxes of all that is drawn, at a cost that grows with its outline
 * and so is quadratic. After this fill, which has no ink, the union is always the page. */
static void cover_page(cairo_t *cr, BtVec size)
{
    cairo_move_to(cr, 0, 0);
    cairo_line_to(cr, size.x, size.y);
    cairo_fill(cr);
}

static bool draw(const Poppler *poppler, PopplerPage *page, const BtPdfRedrawn *plan, Sink *sink)
{
    BtVec size = plan->size;
    double factor = plan->magnification,
           resolution = MIN(FALLBACK_RESOLUTION, 72 * sqrt(FALLBACK_PIXELS / (size.x * size.y)));
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(take_bytes, sink, size.x * factor, size.y * factor);
    cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_4);
    cairo_surface_set_fallback_resolution(surface, resolution / factor, resolution / factor);
    cairo_t *cr = cairo_create(surface);
    cairo_scale(cr, factor, factor);
    cover_page(cr, size);
    poppler->render(page, cr);
    bool drawn = cairo_status(cr) == CAIRO_STATUS_SUCCESS;
    cairo_destroy(cr);
    cairo_surface_finish(surface);
    drawn &= cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS;
    cairo_surface_destroy(surface);
    return drawn;
}

static bool redraw_page(const Poppler *poppler, PopplerPage *page, const BtInput *input, int number,
                        int n_soft_masks, BtPdfRedrawn *result, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    poppler->get_size(page, &result->size.x, &result->size.y);
    if (!(MIN(result->size.x, result->size.y) >= BT_MIN_PAGE_SIDE &&
          bt_vec_magnitude(result->size) <= BT_MAX_COORDINATE))
        return bt_input_fail(input, 0, error, _("page %d is damaged"), number);
    result->magnification = choose_magnification(result->size, n_soft_masks);
    bool drawn = draw(poppler, page, result, &(Sink){bytes, input->options->progress});
    if (!bt_progress_report(input->options->progress, 0.5, error))
        return false;
    if (!drawn)
        return bt_input_fail(input, 0, error,
                             bytes->len > BT_MAX_FILE_SIZE
                                 ? _("page %d is past the size limit of 128 MB")
                                 : _("page %d is damaged"),
                             number);
    result->pdf = g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    return true;
}

static const char *describe_failure(const Poppler *poppler, const BtInput *input,
                                    const GError *failure)
{
    if (g_error_matches(failure, poppler->error_quark(), POPPLER_ERROR_ENCRYPTED))
        return _("the file is encrypted; save a copy without a password");
    if (g_strstr_len(input->bytes, (gssize)MIN(input->size, 1024), "%PDF-"))
        return _("the PDF is damaged or cut short");
    return _("this is not a PDF file");
}

bool bt_pdf_redraw(const BtInput *input, int number, int n_soft_masks, int *n_pages,
                   BtPdfRedrawn *result, GError **error)
{
    const Poppler *poppler = get_poppler();
    if (!poppler)
        return bt_input_fail(input, 0, error, _("PDF cannot be read without the library %s"),
                             LIBRARY);
    g_autoptr(GBytes) bytes = g_bytes_new_static(input->bytes, input->size);
    g_autoptr(GError) failure = NULL;
    g_autoptr(GObject) document =
        input->size > 0 ? (GObject *)poppler->open(bytes, NULL, &failure) : NULL;
    *n_pages = document ? poppler->count_pages((PopplerDocument *)document) : 0;
    g_autoptr(GObject) page =
        number <= *n_pages ? (GObject *)poppler->get_page((PopplerDocument *)document, number - 1)
                           : NULL;
    if (page)
        return redraw_page(poppler, (PopplerPage *)page, input, number, n_soft_masks, result,
                           error);
    if (*n_pages == 0 || number <= *n_pages)
        return bt_input_fail(input, 0, error, "%s", describe_failure(poppler, input, failure));
    return bt_input_fail(input, 0, error, _("there is no page %d; the last is %d"), number,
                         *n_pages);
}

cairo_surface_t *bt_pdf_rasterise(GBytes *pdf)
{
    const Poppler *poppler = get_poppler();
    g_autoptr(GObject) document = poppler ? (GObject *)poppler->open(pdf, NULL, NULL) : NULL;
    g_autoptr(GObject) page =
        document ? (GObject *)poppler->get_page((PopplerDocument *)document, 0) : NULL;
    if (!page)
        return NULL;
    double width, height;
    poppler->get_size((PopplerPage *)page, &width, &height);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)width, (int)height);
    cairo_t *cr = cairo_create(surface);
    poppler->render((PopplerPage *)page, cr);
    if (cairo_status(cr) != CAIRO_STATUS_SUCCESS)
        g_clear_pointer(&surface, cairo_surface_destroy);
    cairo_destroy(cr);
    return surface;
}
