/* Texts. A file gives the height of the capitals, so the font is measured to find its size. Each
 * text is set upright about its anchor, and its matrix turns, widens, slants and mirrors it. */
#include "render/text.h"
#include "io/dxf/entities.h"
#include "io/dxf/reader.h"
#include "io/dxf/words.h"

#include <glib/gi18n.h>

/* A TEXT's horizontal and vertical alignments. */
enum {
    LEFT,
    CENTRE,
    RIGHT,
    ALIGNED, /* between two points, at the height that takes */
    MIDDLE,
    FITTED /* between two points, at its own height */
};

enum {
    ON_BASELINE,
    ON_BOTTOM,
    ON_MIDDLE,
    ON_TOP
};

/* Flags of a text, of an attribute, and of a style's font. */
enum {
    BACKWARD = 2,
    UPSIDE_DOWN = 4,
    INVISIBLE = 1,
    FONT_ITALIC = 1 << 24,
    FONT_BOLD = 1 << 25
};

/* In heights of a capital, from one baseline of an MTEXT to the next. */
#define LINE_SPACING (5.0 / 3)
/* Millimetres: the height of a text that gives none. */
#define DEFAULT_HEIGHT 2.5
/* Degrees. */
#define MAX_OBLIQUE 85
/* A line may be this much wider than its column, since the font may not be the file's own. */
#define WRAP_SLACK 1.05
/* What setting a text, each of its bytes and a new font cost, in the reader's work. */
#define TEXT_COST 100
#define BYTE_COST 5
#define FONT_COST 20000

/* In sizes. */
typedef struct {
    double capital, descent;
} Metrics;

/* A text that is being read. Its lengths are in page units. */
typedef struct {
    BtDxfReader *reader;
    BtDxfFormat format;
    double scale; /* page units for each of its own */
    char *family;
    BtTextSpec spec;
    Metrics metrics;
} Setting;

static void setting_clear(Setting *self)
{
    g_free(self->family);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Setting, setting_clear)

/* A style names its font's file, and may name the family in its extended data. */
static BtDxfFont font_of(const BtDxfReader *reader, const BtDxfRecord *style)
{
    g_autofree char *file = bt_dxf_decode(&reader->file, bt_dxf_text(style, 3, "")),
                    *family = bt_dxf_decode(&reader->file, bt_dxf_text(style, 1000, ""));
    BtDxfFont font = bt_dxf_font_in_file(file);
    int flags = bt_dxf_whole(style, 1071, 0);
    if (*family && g_ascii_strcasecmp(bt_dxf_text(style, 1001, ""), "ACAD") == 0) {
        BtDxfFont named = bt_dxf_font_of_family(family);
        named.bold = font.bold || flags & FONT_BOLD;
        named.italic = font.italic || flags & FONT_ITALIC;
        return named;
    }
    return font;
}

static Setting setting_for(BtDxfReader *reader, const BtDxfScope *scope, const BtDxfRecord *entity,
                           const BtDxfLook *look)
{
    const BtDxfRecord *found = bt_dxf_find(reader->styles, bt_dxf_text(entity, 7, "STANDARD")),
                      style = found ? *found : (BtDxfRecord){0},
                      *shaping = bt_dxf_is(entity, "MTEXT") ? &style : entity;
    double height = bt_dxf_real(entity, 40, 0), factor = bt_dxf_real(shaping, 41, 1);
    height = height > 0 ? height : bt_dxf_real(&style, 40, 0);
    reader->work += bt_dxf_cost(&style);
    return (Setting){
        .reader = reader,
        .format = {font_of(reader, &style),
                   height > 0 ? height : DEFAULT_HEIGHT * reader->millimetre / reader->scale,
                   factor > 0 ? factor : 1, bt_dxf_real(shaping, shaping == entity ? 51 : 50, 0),
                   look->colour, -1},
        .scale = bt_affine_mean_scale(scope->map),
        .spec = bt_text_spec_default()};
}

static BtText *set(const Setting *self, const char *words)
{
    BtTextSpec spec = self->spec;
    spec.words = words;
    self->reader->work += TEXT_COST + BYTE_COST * (gint64)strlen(words);
    return bt_text_set(&spec);
}

/* Names a font that is not there, the first time that it is met. */
static void warn_of_font(const Setting *self)
{
    const BtDxfFont *font = &self->format.font;
    g_autofree char *key = g_ascii_strup(font->family, -1), *name = bt_excerpt(font->family);
    if (!g_hash_table_insert(self->reader->fonts, g_steal_pointer(&key), NULL))
        return;
    g_auto(BtFontChoice) choice = bt_font_choose(font->family);
    if (choice.match != BT_FONT_MISSING)
        return;
    bt_input_warn(self->reader->input, 0,
                  font->plotted ? _("the plotter font “%s” is replaced by an outline font")
                                : _("the font “%s” is not installed, so another is used"),
                  name);
}

/* Chooses the font and its size. False if the size is out of range. */
static bool choose_font(Setting *self)
{
    const BtDxfFont *font = &self->format.font;
    self->family = font->plotted && !bt_font_is_installed(font->family)
                       ? g_strdup("sans-serif")
                       : g_strconcat(font->family, ", sans-serif", NULL);
    self->spec.family = self->family;
    self->spec.weight = font->bold ? 700 : 400;
    self->spec.italic = font->italic;
    self->spec.size = 1;
    warn_of_font(self);
    g_autofree char *key = g_strdup_printf("%s;%d;%d", self->family, font->bold, font->italic);
    Metrics *metrics = g_hash_table_lookup(self->reader->fonts, key);
    if (!metrics) {
        g_autoptr(BtText) sample = set(self, "H"), hanging = set(self, "p");
        metrics = g_new(Metrics, 1);
        *metrics = bt_box_is_empty(sample->ink) || bt_box_is_empty(hanging->ink)
                       ? (Metrics){1, 0}
                       : (Metrics){-sample->ink.y0, hanging->ink.y1};
        self->reader->work += FONT_COST;
        g_hash_table_insert(self->reader->fonts, g_steal_pointer(&key), metrics);
    }
    self->metrics = *metrics;
    self->spec.size = self->format.height * self->scale / metrics->capital;
    return self->spec.size >= BT_MIN_FONT_SIZE && self->spec.size <= BT_MAX_COORDINATE;
}

static double width_of(const Setting *self, const char *words)
{
    g_autoptr(BtText) text = set(self, words);
    return MAX(bt_box_size(text->box).x, 0);
}

/* `placement` takes the text's own plane, with y upward and in the file's unit, to the page. */
static bool add_text(const Setting *self, const BtDxfScope *scope, const BtDxfLook *given,
                     const char *words, BtAffine placement)
{
    BtDxfLook look = *given;
    look.colour = self->format.colour;
    BtProps props = bt_dxf_fill(&look);
    double slant = tan(CLAMP(remainder(self->format.oblique, 360), -MAX_OBLIQUE, MAX_OBLIQUE) *
                       G_PI / 180),
           k = 1 / self->scale;
    props.matrix = bt_affine_then(
        (BtAffine){k * self->format.width_factor, 0, -k * slant, -k, 0, 0}, placement);
    if (!bt_affine_is_regular(props.matrix))
        return false;
    g_autoptr(BtText) text = set(self, words);
    props.text = text;
    bt_dxf_add_node(self->reader, scope, &look, bt_node_new(BT_TEXT, &props));
    return true;
}

static bool is_blank(const char *words)
{
    return words[strspn(words, " \n")] == '\0';
}

/* How far below the anchor the baseline of a line lies. */
static double baseline_for(const Setting *self, int across, int upward, const char *words)
{
    if (across == MIDDLE) {
        g_autoptr(BtText) text = set(self, words);
        return bt_box_is_empty(text->ink) ? 0 : -bt_box_centre(text->ink).y;
    }
    if (upward == ON_BOTTOM)
        return -self->metrics.descent * self->spec.size;
    return self->metrics.capital * self->spec.size *
           (upward == ON_TOP      ? 1
            : upward == ON_MIDDLE ? 0.5
                                  : 0);
}

bool bt_dxf_read_text(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                      const BtDxfLook *look)
{
    bool attribute = !bt_dxf_is(entity, "TEXT"), lost = false;
    /* An attribute's definition shows its tag until it is inserted. */
    int code = bt_dxf_is(entity, "ATTDEF") && scope->depth == 0 ? 2 : 1;
    g_autofree char *decoded = bt_dxf_decode(&self->file, bt_dxf_text(entity, code, "")),
                    *words = g_strchomp(bt_dxf_line_words(decoded, &lost));
    if (is_blank(words) || (attribute && bt_dxf_whole(entity, 70, 0) & INVISIBLE))
        return true;
    g_auto(Setting) setting = setting_for(self, scope, entity, look);
    if (!bt_text_fits(words) || !choose_font(&setting))
        return false;
    int across = bt_dxf_whole(entity, 72, LEFT), flags = bt_dxf_whole(entity, 71, 0),
        upward = bt_dxf_whole(entity, attribute ? 74 : 73, ON_BASELINE);
    BtVec anchor = bt_dxf_point(entity, 10), span = bt_vec_sub(bt_dxf_point(entity, 11), anchor);
    BtAffine turn = bt_affine_rotate(bt_dxf_radians(entity, 50));
    bool has_second = bt_dxf_has(entity, 11), between = across == ALIGNED || across == FITTED;
    if (has_second && between && !bt_vec_is_zero(span)) {
        double stretch = bt_vec_length(span) * setting.scale /
                         (width_of(&setting, words) * setting.format.width_factor);
        turn = bt_affine_then(bt_affine_scale(stretch, across == ALIGNED ? stretch : 1),
                              bt_affine_rotate(atan2(span.y, span.x)));
    } else if (!between && (across != LEFT || upward != ON_BASELINE)) {
        anchor = has_second ? bt_dxf_point(entity, 11) : anchor;
        setting.spec.origin.y = baseline_for(&setting, across, upward, words);
        setting.spec.align = across == LEFT    ? BT_ALIGN_START
                             : across == RIGHT ? BT_ALIGN_END
                                               : BT_ALIGN_MIDDLE;
    }
    if (lost)
        bt_dxf_omit(self, BT_DXF_LOST_FORMAT);
    BtAffine mirror = bt_affine_scale(flags & BACKWARD ? -1 : 1, flags & UPSIDE_DOWN ? -1 : 1),
             placed = bt_affine_then(bt_affine_then(mirror, turn), bt_affine_translate(anchor));
    return add_text(&setting, scope, look, words,
                    bt_affine_then(placed, bt_affine_then(bt_dxf_plane_of(entity), scope->map)));
}

/* Paragraphs */

/* The tags of an MTEXT itself, without those of the columns that follow under the same codes. */
static BtDxfRecord own_tags(const BtDxfRecord *entity)
{
    BtDxfRecord own = *entity;
    for (own.end = own.tags; own.end < entity->end && own.end->code != 101 && own.end->code != 75;)
        own.end++;
    return own;
}

/* A long text comes in pieces, which may part even within a letter. */
static char *join_pieces(const BtDxfReader *reader, const BtDxfRecord *entity)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const BtDxfTag *tag = entity->tags; tag < entity->end; tag++)
        if (tag->code == 3)
            g_string_append(text, tag->value);
    return bt_dxf_decode(&reader->file, g_string_append(text, bt_dxf_text(entity, 1, ""))->str);
}

/* Turns blanks into line ends where a line would be wider than the column. */
static void wrap(const Setting *self, char *words, double column)
{
    double blank = width_of(self, "x x") - width_of(self, "xx"), used = 0;
    for (char *at = words; *at;) {
        size_t length = strcspn(at, " \n");
        g_autofree char *word = g_strndup(at, length);
        double width = length > 0 && length <= BT_MAX_LINE ? width_of(self, word) : 0;
        if (used > 0 && width > 0 && used + width > column) {
            at[-1] = '\n';
            used = 0;
        }
        at += length;
        used = *at == '\n' ? 0 : used + width + blank;
        at += *at != '\0';
    }
}

/* An MTEXT's place and direction are in the world's coordinates, whatever its plane. */
static BtAffine paragraph_placement(const BtDxfRecord *entity)
{
    BtAffine plane = bt_dxf_plane_of(entity);
    BtVec at = bt_dxf_point(entity, 10), along = bt_vec_unit(bt_dxf_point(entity, 11));
    if (bt_vec_is_zero(along))
        along = bt_affine_direction(plane, bt_vec_polar(1, bt_dxf_radians(entity, 50)));
    BtVec up = bt_vec_scale(bt_vec_perp(along), bt_affine_determinant(plane));
    return (BtAffine){along.x, along.y, up.x, up.y, at.x, at.y};
}

bool bt_dxf_read_paragraphs(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *whole,
                            const BtDxfLook *look)
{
    BtDxfRecord own = own_tags(whole), *entity = &own;
    bool lost = false;
    g_auto(Setting) setting = setting_for(self, scope, entity, look);
    g_autofree char *text = join_pieces(self, entity),
                    *words = g_strchomp(bt_dxf_paragraph_words(text, &setting.format, &lost));
    if (is_blank(words))
        return true;
    if (strlen(words) > BT_MAX_TEXT || !choose_font(&setting))
        return false;
    double column =
               MAX(bt_dxf_real(entity, 41, 0), 0) * setting.scale / setting.format.width_factor,
           capital = setting.format.height * setting.scale,
           step = LINE_SPACING * capital * CLAMP(bt_dxf_real(entity, 44, 1), 0.25, 4),
           height = capital;
    if (column > 0 && strchr(words, ' '))
        wrap(&setting, words, WRAP_SLACK * column);
    if (!bt_text_fits(words))
        return false;
    for (const char *at = words; (at = strchr(at, '\n')); at++)
        height += step;
    /* It is attached by one of nine places of its box, which count in rows from the top left. */
    int attachment = CLAMP(bt_dxf_whole(entity, 71, 1), 1, 9) - 1, row = attachment / 3,
        side = attachment % 3,
        alignment = setting.format.alignment >= 0 && column > 0 ? setting.format.alignment : side;
    setting.spec.align = (BtAlign)alignment;
    setting.spec.line_spacing = step / setting.spec.size;
    setting.spec.origin = bt_vec((alignment - side) * column / 2, capital - row * height / 2);
    if (lost)
        bt_dxf_omit(self, BT_DXF_LOST_FORMAT);
    return add_text(&setting, scope, look, words,
                    bt_affine_then(paragraph_placement(entity), scope->map));
}
