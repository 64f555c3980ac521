/* EPS, PostScript and old Illustrator files. Ghostscript makes a PDF of them, on a page that is the
 * bounding box in their comments, and that PDF is read. */
#include "doc/number.h"
#include "io/input.h"
#include "io/pdf/pdf.h"
#include "io/postscript/ghostscript.h"
#include "io/postscript/illustrator.h"

#include <glib/gi18n.h>

#define DOS_MARK "\xc5\xd0\xd3\xc6"
#define DOS_HEADER_SIZE 30
/* In points. Ghostscript's pages cannot be much larger. */
#define MAX_SIDE 200000

typedef struct {
    const char *start, *end;
} Text;

static size_t read_little_endian(const char *bytes)
{
    const guint8 *b = (const guint8 *)bytes;
    return b[0] | b[1] << 8 | b[2] << 16 | (size_t)b[3] << 24;
}

static const char *find(Text text, const char *mark)
{
    return memmem(text.start, text.end - text.start, mark, strlen(mark));
}

/* The PostScript, without the preview picture or the printer's commands around it. */
static bool unwrap(const BtInput *input, Text *text, GError **error)
{
    *text = (Text){input->bytes, input->bytes + input->size};
    if (input->size >= strlen(DOS_MARK) && memcmp(input->bytes, DOS_MARK, strlen(DOS_MARK)) == 0) {
        if (input->size < DOS_HEADER_SIZE ||
            read_little_endian(input->bytes + 4) + read_little_endian(input->bytes + 8) >
                input->size)
            return bt_input_fail(input, 0, error, _("the EPS file is damaged or cut short"));
        text->start += read_little_endian(input->bytes + 4);
        text->end = text->start + read_little_endian(input->bytes + 8);
    }
    const char *header =
        find((Text){text->start, text->start + MIN(text->end - text->start, 1024)}, "%!");
    text->start = header ? header : text->start;
    /* DOS marks the end of a file with this byte. */
    while (text->end > text->start && text->end[-1] == '\x1a')
        text->end--;
    return true;
}

/* Takes the next line, whichever way it ends. */
static Text take_line(Text *text)
{
    Text line = {text->start, text->start};
    while (line.end < text->end && *line.end != '\n' && *line.end != '\r')
        line.end++;
    text->start = line.end + (line.end < text->end);
    return line;
}

static bool starts_with(Text line, const char *mark)
{
    return (size_t)(line.end - line.start) >= strlen(mark) &&
           memcmp(line.start, mark, strlen(mark)) == 0;
}

/* What the comments say, apart from those of the documents that are embedded. */
typedef struct {
    BtBox box, fine_box; /* empty if there is none */
    int n_pages;
} Comments;

/* Sets a box that is still empty, so the first counts, and one that says “(atend)” does not. */
static void read_box(Text line, const char *mark, BtBox *box)
{
    if (!starts_with(line, mark) || !bt_box_is_empty(*box))
        return;
    g_autofree char *numbers =
        g_strndup(line.start + strlen(mark), line.end - line.start - strlen(mark));
    const char *at = numbers;
    double v[4];
    for (int i = 0; i < 4; i++) {
        at += strspn(at, " \t");
        if (!bt_number_scan(&at, &v[i]) || !(fabs(v[i]) <= BT_MAX_COORDINATE))
            return;
    }
    if (v[0] < v[2] && v[1] < v[3])
        *box = (BtBox){v[0], v[1], v[2], v[3]};
}

static Comments read_comments(Text text)
{
    Comments self = {BT_BOX_EMPTY, BT_BOX_EMPTY, 0};
    bool encapsulated = find(take_line(&(Text){text.start, text.end}), "EPSF") != NULL;
    for (int depth = 0; text.start < text.end;) {
        Text line = take_line(&text);
        depth += starts_with(line, "%%BeginDocument:") -
                 (depth > 0 && starts_with(line, "%%EndDocument"));
        if (depth > 0 || !starts_with(line, "%%"))
            continue;
        read_box(line, "%%BoundingBox:", &self.box);
        read_box(line, "%%HiResBoundingBox:", &self.fine_box);
        self.n_pages += !encapsulated && starts_with(line, "%%Page:");
    }
    /* A fine box that is not about the same as the plain one belongs to something else. */
    if (bt_box_is_empty(self.box) || (bt_box_encloses(bt_box_grow(self.box, 2), self.fine_box) &&
                                      bt_box_encloses(bt_box_grow(self.fine_box, 2), self.box)))
        self.box = self.fine_box;
    return self;
}

/* Whether it is an Illustrator file that names the definitions of its operators but lacks them. If
 * so, moves the start past the prologue and the setup, which call on them. */
static bool skip_missing_prologue(Text *text)
{
    const char *end = find(*text, "%%EndSetup");
    end = end ? end : find(*text, "%%EndProlog");
    if (!end)
        return false;
    Text prologue = {text->start, end};
    if (!(find(prologue, "Illustrator") || find(prologue, "%AI")) || find(prologue, " def") ||
        find(prologue, "}def"))
        return false;
    const char *trailer = find((Text){end, text->end}, "%%PageTrailer");
    trailer = trailer ? trailer : find((Text){end, text->end}, "%%Trailer");
    *text = (Text){end, trailer ? trailer : text->end};
    return true;
}

static GString *make_program(Text text)
{
    bool bare = skip_missing_prologue(&text);
    GString *program = g_string_new(bare ? bt_illustrator_prologue : "");
    g_string_append_len(program, text.start, text.end - text.start);
    return program;
}

/* The first match's group, fit for a message; or NULL. */
static char *find_in_log(const char *log, const char *pattern)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *found =
        g_regex_match(regex, log, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    return found ? bt_excerpt(found) : NULL;
}

static bool run(const BtInput *input, const GString *program, const char *const *options,
                BtGhostscriptResult *result, GError **error)
{
    if (!bt_ghostscript_run(input, program, options, result, error))
        return false;
    if (result->output)
        return true;
    g_autofree char *cause = find_in_log(result->log, "Error: /?(.+)");
    if (!cause)
        return bt_input_fail(input, 0, error, _("Ghostscript could not read the PostScript"));
    return bt_input_fail(input, 0, error,
                         _("the PostScript is damaged or cut short; Ghostscript says “%s”"), cause);
}

/* The box around the ink, for a file that gives none. It is empty if there is no ink. */
static bool measure(const BtInput *input, const GString *program, BtBox *box, GError **error)
{
    /* The device sees only what lies above and right of its origin, so that is moved. */
    const double shift = 5000;
    static const char *const options[] = {"-sDEVICE=bbox",
                                          "-dNOEPS",
                                          "-r720",
                                          "-g200000x200000",
                                          "-c",
                                          "<< /Install {5000 5000 translate} >> setpagedevice",
                                          NULL};
    g_auto(BtGhostscriptResult) result = {0};
    g_autoptr(GString) shown = g_string_new_len(program->str, (gssize)program->len);
    g_string_append(shown, "\nsystemdict /showpage get exec\n");
    if (!run(input, shown, options, &result, error))
        return false;
    *box = read_comments((Text){result.log, result.log + strlen(result.log)}).box;
    *box = (BtBox){box->x0 - shift, box->y0 - shift, box->x1 - shift, box->y1 - shift};
    return true;
}

static void add_option(GStrvBuilder *builder, const char *name, double value)
{
    char number[BT_NUMBER_SIZE];
    g_autofree char *option = g_strconcat(name, bt_number_format_fixed(value, 4, number), NULL);
    g_strv_builder_add(builder, option);
}

/* With an empty box, the file chooses its paper. Images are neither reduced nor made lossy. */
static char **make_options(BtBox box)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "-sDEVICE=pdfwrite", "-dNOEPS", "-dAutoRotatePages=/None",
                            "-dAutoFilterColorImages=false", "-dColorImageFilter=/FlateEncode",
                            "-dAutoFilterGrayImages=false", "-dGrayImageFilter=/FlateEncode", NULL);
    if (!bt_box_is_empty(box)) {
        add_option(builder, "-dDEVICEWIDTHPOINTS=", box.x1 - box.x0);
        add_option(builder, "-dDEVICEHEIGHTPOINTS=", box.y1 - box.y0);
        char x[BT_NUMBER_SIZE], y[BT_NUMBER_SIZE];
        g_autofree char *move = g_strdup_printf("<< /Install {%s %s translate} >> setpagedevice",
                                                bt_number_format_fixed(-box.x0, 4, x),
                                                bt_number_format_fixed(-box.y0, 4, y));
        g_strv_builder_add_many(builder, "-dFIXEDMEDIA", "-c", move, NULL);
    }
    g_strv_builder_add_many(builder, "-c", "<< /NeverEmbed [] >> setdistillerparams", NULL);
    return g_strv_builder_end(builder);
}

static void warn_of_losses(const BtInput *input, const char *log)
{
    g_autofree char *font = find_in_log(log, "^Substituting font \\S+ for (\\S+)\\.$");
    if (font)
        bt_input_warn(input, 0, _("the font “%s” is missing, so another stands in for it"), font);
    if (strstr(log, BT_ILLUSTRATOR_LOSS "text"))
        bt_input_warn(input, 0,
                      _("the text of this old Illustrator file is left out; save it as PDF or EPS "
                        "to keep that"));
    if (strstr(log, BT_ILLUSTRATOR_LOSS "paint"))
        bt_input_warn(input, 0,
                      _("the gradients and patterns of this old Illustrator file are left out; "
                        "save it as PDF or EPS to keep them"));
    if (strstr(log, BT_ILLUSTRATOR_LOSS "image"))
        bt_input_warn(input, 0,
                      _("the images of this old Illustrator file are left out; save it as PDF or "
                        "EPS to keep them"));
}

static BtDrawing *read_postscript(const BtInput *input, GError **error)
{
    Text text;
    if (!unwrap(input, &text, error))
        return NULL;
    Comments comments = read_comments(text);
    BtBox box = comments.n_pages > 1 ? BT_BOX_EMPTY : comments.box;
    g_autoptr(GString) program = make_program(text);
    if (bt_box_is_empty(box) && comments.n_pages <= 1 && !find(text, "/PageSize") &&
        !measure(input, program, &box, error))
        return NULL;
    if (!bt_box_is_empty(box) && bt_vec_magnitude(bt_box_size(box)) > MAX_SIDE) {
        bt_input_fail(input, 0, error,
                      _("the bounding box is past PostScript’s limit of 200,000 pt"));
        return NULL;
    }
    g_auto(GStrv) options = make_options(box);
    g_auto(BtGhostscriptResult) result = {0};
    if (!run(input, program, (const char *const *)options, &result, error))
        return NULL;
    warn_of_losses(input, result.log);
    BtInput pdf = bt_input(input->name, result.output, input->options);
    g_autoptr(BtDrawing) drawing = bt_pdf_read(&pdf, error);
    if (!drawing || !bt_drawing_is_empty(drawing) || comments.n_pages > 1)
        return g_steal_pointer(&drawing);
    bt_input_fail(input, 0, error, _("the PostScript draws nothing on its page"));
    return NULL;
}

const BtFormat bt_format_postscript = {
    .title = N_("PostScript"), .suffixes = {"eps", "ps", "epsf", "epsi"}, .read = read_postscript};
