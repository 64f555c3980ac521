/* Poppler is loaded when the first PDF is opened. Its many libraries would slow every start. */
#include "io/input.h"
#include "io/pdf/pdf.h"

#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <gmodule.h>
#include <poppler.h>

#define LIBRARY "libpoppler-glib.so.8"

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

static cairo_status_t take_bytes(void *svg, const unsigned char *bytes, unsigned size)
{
    return g_byte_array_append(svg, bytes, size)->len <= BT_MAX_FILE_SIZE
               ? CAIRO_STATUS_SUCCESS
               : CAIRO_STATUS_WRITE_ERROR;
}

static GBytes *draw(const Poppler *poppler, PopplerPage *page, const BtInput *input, int number,
                    GError **error)
{
    g_autoptr(GByteArray) svg = g_byte_array_new();
    double width, height;
    poppler->get_size(page, &width, &height);
    cairo_surface_t *surface = cairo_svg_surface_create_for_stream(take_bytes, svg, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
    cairo_svg_surface_restrict_to_version(surface, CAIRO_SVG_VERSION_1_2);
    cairo_t *cr = cairo_create(surface);
    poppler->render(page, cr);
    bool drawn = cairo_status(cr) == CAIRO_STATUS_SUCCESS;
    cairo_destroy(cr);
    cairo_surface_finish(surface);
    drawn &= cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS;
    cairo_surface_destroy(surface);
    if (drawn)
        return g_byte_array_free_to_bytes(g_steal_pointer(&svg));
    bt_input_fail(input, 0, error,
                  svg->len > BT_MAX_FILE_SIZE ? _("page %d is past the size limit of 128 MB")
                                              : _("page %d is damaged"),
                  number);
    return NULL;
}

static const char *describe_failure(const Poppler *poppler, const BtInput *input,
                                    const GError *failure)
{
    if (g_error_matches(failure, poppler->error_quark(), POPPLER_ERROR_ENCRYPTED))
        return _("the file is encrypted; save a copy without a password");
    if (g_strstr_len(input->bytes, (gssize)MIN(input->size, 1024), "%PDF-"))
        return _("the PDF is damaged or cut short");
    if (g_strstr_len(input->bytes, (gssize)MIN(input->size, 64), "%!PS"))
        return _(
            "this is PostScript; save it from Illustrator as a PDF-compatible file, or as SVG");
    return _("this is not a PDF file");
}

GBytes *bt_pdf_page_to_svg(const BtInput *input, int number, int *n_pages, GError **error)
{
    static GOnce once = G_ONCE_INIT;
    const Poppler *poppler = g_once(&once, load, NULL);
    if (!poppler) {
        bt_input_fail(input, 0, error, _("PDF cannot be read without the library %s"), LIBRARY);
        return NULL;
    }
    g_autoptr(GBytes) bytes = g_bytes_new_static(input->bytes, input->size);
    g_autoptr(GError) failure = NULL;
    g_autoptr(GObject) document =
        input->size > 0 ? (GObject *)poppler->open(bytes, NULL, &failure) : NULL;
    *n_pages = document ? poppler->count_pages((PopplerDocument *)document) : 0;
    g_autoptr(GObject) page =
        number <= *n_pages ? (GObject *)poppler->get_page((PopplerDocument *)document, number - 1)
                           : NULL;
    if (page)
        return draw(poppler, (PopplerPage *)page, input, number, error);
    if (*n_pages == 0 || number <= *n_pages)
        bt_input_fail(input, 0, error, "%s", describe_failure(poppler, input, failure));
    else
        bt_input_fail(input, 0, error, _("there is no page %d; the last is %d"), number, *n_pages);
    return NULL;
}
