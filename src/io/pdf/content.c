/* The operators of a content stream. */
#include "io/pdf/content.h"

#include "doc/limits.h"

#include <string.h>

static const BtPdfValue *operand(const BtPdfContent *self, guint index)
{
    return index < self->operands->len ? self->operands->pdata[index] : NULL;
}

static double number(const BtPdfContent *self, guint index)
{
    return bt_pdf_number(operand(self, index), 0);
}

static BtVec point(const BtPdfContent *self, guint index)
{
    return bt_vec(number(self, 2 * index), number(self, 2 * index + 1));
}

static BtAffine matrix(const BtPdfContent *self)
{
    return (BtAffine){number(self, 0), number(self, 1), number(self, 2),
                      number(self, 3), number(self, 4), number(self, 5)};
}

/* The resource of this kind that the first operand names. */
static const BtPdfValue *resource(const BtPdfContent *self, const char *kind)
{
    const BtPdfValue *name = operand(self, 0);
    if (!name || name->type != BT_PDF_NAME)
        return NULL;
    g_autofree char *key = g_strndup(name->text.start, bt_pdf_span_size(name->text));
    BtPdfFile *file = self->reader->file;
    return bt_pdf_get(file, bt_pdf_get(file, self->resources, kind), key);
}

/* Each of these handles the operators that the table gives it, and is told which one it is. */

static void save(BtPdfContent *self, const char *name)
{
    g_array_append_val(self->saved, self->state);
}

static void restore(BtPdfContent *self, const char *name)
{
    if (self->saved->len == 0)
        return;
    int blend_mode = self->state.blend_mode;
    self->state = g_array_index(self->saved, BtPdfState, self->saved->len - 1);
    /* cairo 1.16 forgets that this ends a blend mode, and does not set it again when it goes on. */
    if (cairo_version() < CAIRO_VERSION_ENCODE(1, 17, 0))
        self->state.blend_mode = blend_mode;
    g_array_set_size(self->saved, self->saved->len - 1);
    g_ptr_array_set_size(self->clips, (int)self->state.n_clips);
}

static void transform(BtPdfContent *self, const char *name)
{
    self->state.map = bt_affine_then(matrix(self), self->state.map);
}

static void add_to_path(BtPdfContent *self, const char *name)
{
    char verb = (char)(*name == 'h' ? 'Z' : g_ascii_toupper(*name));
    bt_pdf_path_add(self->path, verb, (BtVec[]){point(self, 0), point(self, 1), point(self, 2)},
                    self->state.map);
}

static void add_rectangle(BtPdfContent *self, const char *name)
{
    BtVec from = point(self, 0), to = bt_vec_add(from, point(self, 1));
    bt_pdf_path_add_box(self->path, (BtBox){from.x, from.y, to.x, to.y}, self->state.map);
}

static void clip(BtPdfContent *self, const char *name)
{
    self->path->even_odd = name[1] == '*';
    g_ptr_array_add(self->clips, g_rc_box_acquire(self->path));
    self->state.n_clips++;
}

static void end_path(BtPdfContent *self, const char *name)
{
    g_autoptr(BtPdfPath) path = self->path;
    self->path = bt_pdf_path_new();
    if (*name == 'n')
        return;
    path->even_odd = name[1] == '*';
    bt_pdf_paint_path(self, path, *name != 'S', *name != 'f');
}

static void set_pen(BtPdfContent *self, const char *name)
{
    static const BtCap caps[] = {BT_CAP_BUTT, BT_CAP_ROUND, BT_CAP_SQUARE};
    static const BtJoin joins[] = {BT_JOIN_MITER, BT_JOIN_ROUND, BT_JOIN_BEVEL};
    BtPen *pen = &self->state.pen;
    double value = number(self, 0);
    if (*name == 'w')
        pen->width = value;
    else if (*name == 'M')
        pen->miter_limit = MAX(value, 1);
    else if (*name == 'J')
        pen->cap = caps[(int)CLAMP(value, 0, 2)];
    else
        pen->join = joins[(int)CLAMP(value, 0, 2)];
}

static void set_dashes(BtPdfContent *self, const char *name)
{
    BtDashes *dashes = &self->state.pen.dashes;
    dashes->count = MIN(bt_pdf_length(operand(self, 0)), BT_MAX_DASHES);
    dashes->offset = number(self, 1);
    for (int i = 0; i < dashes->count; i++)
        dashes->lengths[i] = bt_pdf_number(bt_pdf_at(self->reader->file, operand(self, 0), i), 0);
}

/* Operators in capitals set the stroke. */
static BtPdfInk *ink_for(BtPdfContent *self, const char *name)
{
    return g_ascii_isupper(*name) ? &self->state.stroke : &self->state.fill;
}

static void set_colour(BtPdfContent *self, const char *name)
{
    BtPdfInk *ink = ink_for(self, name);
    guint8 levels[3];
    for (guint i = 0; i < 3; i++)
        levels[i] = (guint8)round(255 * CLAMP(number(self, name[1] ? i : 0), 0, 1));
    *ink = (BtPdfInk){{levels[0], levels[1], levels[2], ink->colour.alpha}, NULL};
}

static void set_pattern(BtPdfContent *self, const char *name)
{
    ink_for(self, name)->pattern = resource(self, "Pattern");
}

static void set_parameters(BtPdfContent *self, const char *name)
{
    /* In the order of bt_blend_mode_names. */
    static const char *const modes[] = {"Normal",    "Multiply",   "Screen",     "Overlay",
                                        "Darken",    "Lighten",    "ColorDodge", "ColorBurn",
                                        "HardLight", "SoftLight",  "Difference", "Exclusion",
                                        "Hue",       "Saturation", "Color",      "Luminosity"};
    BtPdfFile *file = self->reader->file;
    BtPdfState *state = &self->state;
    const BtPdfValue *parameters = resource(self, "ExtGState"),
                     *mode = bt_pdf_get(file, parameters, "BM"),
                     *mask = bt_pdf_get(file, parameters, "SMask");
    double *fill = &state->fill.colour.alpha, *stroke = &state->stroke.colour.alpha;
    *fill = bt_pdf_number(bt_pdf_get(file, parameters, "ca"), *fill);
    *stroke = bt_pdf_number(bt_pdf_get(file, parameters, "CA"), *stroke);
    for (guint i = 0; mode && i < G_N_ELEMENTS(modes); i++)
        if (bt_pdf_is(mode, modes[i]))
            state->blend_mode = (int)i;
    if (mask) {
        state->soft_mask = mask->type == BT_PDF_DICTIONARY ? mask : NULL;
        state->soft_mask_map = state->map;
    }
}

static void paint_shading(BtPdfContent *self, const char *name)
{
    bt_pdf_paint_shading(self, resource(self, "Shading"));
}

static void paint_object(BtPdfContent *self, const char *name)
{
    bt_pdf_paint_object(self, resource(self, "XObject"));
}

static void paint_inline_image(BtPdfContent *self, const char *name)
{
    bt_pdf_paint_bitmap(
        self, bt_pdf_take_inline_image(self->reader, &self->rest, self->state.fill.colour));
}

static void set_font(BtPdfContent *self, const char *name)
{
    self->state.font = resource(self, "Font");
    self->state.font_size = number(self, 1);
}

static void begin_line(BtPdfContent *self, const char *name)
{
    if (name[1] == 'd')
        self->line_map = bt_affine_then(bt_affine_translate(point(self, 0)), self->line_map);
    else
        self->line_map = name[1] == 'm' ? matrix(self) : BT_AFFINE_IDENTITY;
    self->text_map = self->line_map;
}

static void paint_text(BtPdfContent *self, const char *name)
{
    if (operand(self, 0))
        bt_pdf_paint_text(self, operand(self, 0));
}

static const struct {
    const char *name;
    void (*run)(BtPdfContent *self, const char *name);
} operators[] = {{"l", add_to_path},
                 {"c", add_to_path},
                 {"m", add_to_path},
                 {"h", add_to_path},
                 {"re", add_rectangle},
                 {"q", save},
                 {"Q", restore},
                 {"cm", transform},
                 {"f", end_path},
                 {"f*", end_path},
                 {"S", end_path},
                 {"B", end_path},
                 {"B*", end_path},
                 {"n", end_path},
                 {"W", clip},
                 {"W*", clip},
                 {"rg", set_colour},
                 {"RG", set_colour},
                 {"g", set_colour},
                 {"G", set_colour},
                 {"scn", set_pattern},
                 {"SCN", set_pattern},
                 {"gs", set_parameters},
                 {"w", set_pen},
                 {"M", set_pen},
                 {"J", set_pen},
                 {"j", set_pen},
                 {"d", set_dashes},
                 {"sh", paint_shading},
                 {"Do", paint_object},
                 {"BI", paint_inline_image},
                 {"BT", begin_line},
                 {"Tm", begin_line},
                 {"Td", begin_line},
                 {"Tf", set_font},
                 {"Tj", paint_text},
                 {"TJ", paint_text}};

static void run_operators(BtPdfContent *self)
{
    BtPdfReader *reader = self->reader;
    for (BtPdfValue *value; !reader->error && (value = bt_pdf_parse(&self->rest));) {
        g_ptr_array_add(self->operands, value);
        if (value->type != BT_PDF_WORD)
            continue;
        for (guint i = 0; i < G_N_ELEMENTS(operators); i++)
            if (*value->text.start == *operators[i].name && bt_pdf_is(value, operators[i].name))
                operators[i].run(self, operators[i].name);
        g_ptr_array_set_size(self->operands, 0);
        if (!reader->error && bt_progress_is_cancelled(reader->progress))
            bt_progress_report(reader->progress, 1, &reader->error);
    }
}

BtPdfState bt_pdf_state_initial(BtAffine map)
{
    return (BtPdfState){
        .map = map,
        .fill.colour = BT_BLACK,
        .stroke.colour = BT_BLACK,
        .pen = {.width = 1, .cap = BT_CAP_BUTT, .join = BT_JOIN_MITER, .miter_limit = 10}};
}

BtPdfItem *bt_pdf_content_run(const BtPdfContent *outer, const BtPdfValue *stream, BtPdfState state)
{
    BtPdfReader *reader = outer->reader;
    const BtPdfValue *resources = bt_pdf_get(reader->file, stream, "Resources");
    g_autoptr(GArray) saved = g_array_new(FALSE, FALSE, sizeof(BtPdfState));
    g_autoptr(GPtrArray) clips = g_ptr_array_new_with_free_func((GDestroyNotify)bt_pdf_path_unref);
    g_autoptr(GPtrArray) operands =
        g_ptr_array_new_with_free_func((GDestroyNotify)bt_pdf_value_free);
    BtPdfContent self = {.reader = reader,
                         .resources = resources ? resources : outer->resources,
                         .group = bt_pdf_group_new(),
                         .depth = outer->depth + 1,
                         .base = state.map,
                         .state = state,
                         .saved = saved,
                         .clips = clips,
                         .path = bt_pdf_path_new(),
                         .rest = bt_pdf_stream(reader->file, stream),
                         .operands = operands};
    if (!reader->error && bt_check_depth(self.depth, &reader->error))
        run_operators(&self);
    bt_pdf_path_unref(self.path);
    return self.group;
}

BtPdfReader *bt_pdf_reader_new(GBytes *pdf, BtVec size, double unit, BtProgress *progress)
{
    BtPdfReader *self = g_new(BtPdfReader, 1);
    *self =
        (BtPdfReader){.file = bt_pdf_file_new(g_bytes_get_data(pdf, NULL), g_bytes_get_size(pdf)),
                      .page = {0, 0, size.x, size.y},
                      .visible = {0, 0, size.x, size.y},
                      .unit = unit,
                      .progress = progress,
                      .fonts = bt_pdf_fonts_new(),
                      .bitmaps = g_ptr_array_new_with_free_func((GDestroyNotify)bt_pdf_bitmap_free),
                      .images = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return self;
}

void bt_pdf_reader_free(BtPdfReader *self)
{
    g_clear_pointer(&self->root, bt_pdf_item_free);
    g_hash_table_unref(self->images);
    g_ptr_array_unref(self->bitmaps);
    bt_pdf_fonts_free(self->fonts);
    bt_pdf_file_free(self->file);
    g_clear_error(&self->error);
    g_free(self);
}

const BtPdfItem *bt_pdf_interpret(BtPdfReader *self)
{
    const BtPdfValue *page = bt_pdf_file_page(self->file, 1);
    BtPdfContent outer = {.reader = self, .resources = bt_pdf_get(self->file, page, "Resources")};
    BtAffine to_page = {self->unit, 0, 0, -self->unit, 0, self->page.y1};
    self->root = bt_pdf_content_run(&outer, bt_pdf_get(self->file, page, "Contents"),
                                    bt_pdf_state_initial(to_page));
    return self->root;
}
