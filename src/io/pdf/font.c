/* The outlines of glyphs, from the subsets of fonts that cairo embeds. */
#include "io/pdf/reader.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

struct BtPdfFonts {
    FT_Library library; /* NULL until the first font */
    GHashTable *faces;  /* by a font's dictionary; NULL for one that is damaged */
};

BtPdfFonts *bt_pdf_fonts_new(void)
{
    BtPdfFonts *self = g_new(BtPdfFonts, 1);
    *self = (BtPdfFonts){NULL, g_hash_table_new(NULL, NULL)};
    return self;
}

void bt_pdf_fonts_free(BtPdfFonts *self)
{
    /* The faces go with their library. */
    if (self->library)
        FT_Done_FreeType(self->library);
    g_hash_table_unref(self->faces);
    g_free(self);
}

static BtPdfSpan find_program(BtPdfFile *file, const BtPdfValue *font)
{
    static const char *const keys[] = {"FontFile", "FontFile2", "FontFile3"};
    const BtPdfValue *descendant = bt_pdf_at(file, bt_pdf_get(file, font, "DescendantFonts"), 0),
                     *descriptor =
                         bt_pdf_get(file, descendant ? descendant : font, "FontDescriptor"),
                     *program = NULL;
    for (guint i = 0; !program && i < G_N_ELEMENTS(keys); i++)
        program = bt_pdf_get(file, descriptor, keys[i]);
    return bt_pdf_stream(file, program);
}

static FT_Face get_face(BtPdfReader *self, const BtPdfValue *font)
{
    BtPdfFonts *fonts = self->fonts;
    FT_Face face = NULL;
    if (g_hash_table_lookup_extended(fonts->faces, font, NULL, (void **)&face))
        return face;
    BtPdfSpan program = find_program(self->file, font);
    if (!program.start || (!fonts->library && FT_Init_FreeType(&fonts->library)) ||
        FT_New_Memory_Face(fonts->library, (const FT_Byte *)program.start,
                           (FT_Long)bt_pdf_span_size(program), 0, &face) ||
        face->units_per_EM == 0)
        face = NULL;
    self->losses.fonts += !face;
    g_hash_table_insert(fonts->faces, (void *)font, face);
    return face;
}

static gunichar from_windows_1252(guint code)
{
    if (code < 0x80 || code >= 0xa0)
        return code;
    g_autofree char *text =
        g_convert(&(char){(char)code}, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return text ? g_utf8_get_char(text) : code;
}

/* cairo gives Latin letters their Windows codes. Other glyphs go by their index, except in a Type 1
 * font, which has an encoding of its own. */
static guint find_glyph(BtPdfFile *file, const BtPdfValue *font, FT_Face face, guint code)
{
    if (bt_pdf_is(bt_pdf_get(file, font, "Subtype"), "Type0"))
        return code;
    guint glyph = 0;
    if (bt_pdf_is(bt_pdf_get(file, font, "Encoding"), "WinAnsiEncoding") &&
        !FT_Select_Charmap(face, FT_ENCODING_UNICODE))
        glyph = FT_Get_Char_Index(face, from_windows_1252(code));
    if (!glyph && !FT_Select_Charmap(face, FT_ENCODING_ADOBE_CUSTOM))
        glyph = FT_Get_Char_Index(face, code);
    return glyph;
}

typedef struct {
    BtPdfPath *path;
    BtAffine map;
    BtVec current;
} Outline;

static BtVec vec_of(const FT_Vector *point)
{
    return bt_vec((double)point->x, (double)point->y);
}

static int add(Outline *self, char verb, const BtVec *points)
{
    bt_pdf_path_add(self->path, verb, points, self->map);
    self->current = points[bt_pdf_verb_n_points(verb) - 1];
    return 0;
}

static int move_to(const FT_Vector *to, void *data)
{
    Outline *self = data;
    bt_pdf_path_add(self->path, 'Z', NULL, self->map);
    return add(self, 'M', (BtVec[]){vec_of(to)});
}

static int line_to(const FT_Vector *to, void *self)
{
    return add(self, 'L', (BtVec[]){vec_of(to)});
}

static int conic_to(const FT_Vector *control, const FT_Vector *to, void *data)
{
    Outline *self = data;
    return add(self, 'C',
               (BtVec[]){bt_vec_lerp(self->current, vec_of(control), 2.0 / 3),
                         bt_vec_lerp(vec_of(to), vec_of(control), 2.0 / 3), vec_of(to)});
}

static int cubic_to(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to,
                    void *self)
{
    return add(self, 'C', (BtVec[]){vec_of(first), vec_of(second), vec_of(to)});
}

double bt_pdf_add_glyph(BtPdfReader *self, const BtPdfValue *font, guint code, BtAffine map,
                        BtPdfPath *path)
{
    /* Doubled coordinates keep the implied points of TrueType exactly between their neighbours. */
    static const FT_Outline_Funcs funcs = {move_to, line_to, conic_to, cubic_to, .shift = 1};
    FT_Face face = get_face(self, font);
    if (!face || FT_Load_Glyph(face, find_glyph(self->file, font, face, code), FT_LOAD_NO_SCALE))
        return 0;
    double em = face->units_per_EM;
    Outline outline = {.path = path,
                       .map = bt_affine_then(bt_affine_scale(0.5 / em, 0.5 / em), map)};
    FT_Outline_Decompose(&face->glyph->outline, &funcs, &outline);
    bt_pdf_path_add(path, 'Z', NULL, map);
    /* cairo spaces the text by these advances, and then rounds those that it writes down. */
    return (double)face->glyph->metrics.horiAdvance / em;
}
