/* Path data. */
#include "io/svg/geometry.h"

#include "doc/drawing.h"
#include "doc/number.h"

typedef struct {
    BtBuilder *builder;
    char previous; /* the last command, in upper case */
    BtVec control; /* its last control point */
} Path;

/* From the end points to the centre, by appendix B.2 of SVG 2. `v` is rx, ry, the rotation and
 * the two flags. */
static void add_arc(BtBuilder *builder, const double *v, BtVec to)
{
    BtVec from = builder->current, u = bt_vec_polar(1, v[2] * G_PI / 180), w = bt_vec_perp(u),
          half = bt_vec_scale(bt_vec_sub(from, to), 0.5);
    double rx = fabs(v[0]), ry = fabs(v[1]);
    /* The half chord, where the ellipse is the unit circle. */
    BtVec h = bt_vec(bt_vec_dot(half, u) / rx, bt_vec_dot(half, w) / ry);
    double half_chord = bt_vec_length(h);
    if (!(half_chord > 1e-9 && isfinite(half_chord + rx + ry))) {
        bt_builder_line(builder, to);
        return;
    }
    double growth = MAX(half_chord, 1), sine = half_chord / growth, sense = v[4] ? 1 : -1;
    h = bt_vec_scale(h, 1 / growth);
    u = bt_vec_scale(u, rx * growth);
    w = bt_vec_scale(w, ry * growth);
    double cosine = sqrt(MAX(1 - sine * sine, 0)) * (v[3] ? -1 : 1);
    BtVec c = bt_vec_scale(bt_vec_perp(h), -sense * cosine / sine), start = bt_vec_sub(h, c);
    bt_builder_arc(builder, bt_vec_add(bt_vec_lerp(from, to, 0.5), bt_vec_mix(c.x, u, c.y, w)), u,
                   w, atan2(start.y, start.x), 2 * sense * atan2(sine, cosine), to);
}

static void add_curve(Path *self, char command, const BtVec *p, BtVec to)
{
    BtVec from = self->builder->current;
    bool cubic = command == 'C' || command == 'S',
         continues = self->previous == (cubic ? 'C' : 'Q') || self->previous == (cubic ? 'S' : 'T');
    BtVec first = command == 'C' || command == 'Q' ? p[0]
                  : continues                      ? bt_vec_mix(2, from, -1, self->control)
                                                   : from;
    self->control = cubic ? p[command == 'C'] : first;
    if (cubic)
        bt_builder_cubic(self->builder, first, self->control, to);
    else
        bt_builder_cubic(self->builder, bt_vec_lerp(from, first, 2.0 / 3),
                         bt_vec_lerp(to, first, 2.0 / 3), to);
}

static void run_command(Path *self, char letter, const double *v, int count)
{
    char command = g_ascii_toupper(letter);
    BtVec from = self->builder->current, origin = letter == command ? bt_vec(0, 0) : from, p[2];
    BtVec to = command == 'H'   ? bt_vec(origin.x + v[0], from.y)
               : command == 'V' ? bt_vec(from.x, origin.y + v[0])
               : count          ? bt_vec_add(origin, bt_vec(v[count - 2], v[count - 1]))
                                : from;
    p[0] = bt_vec_add(origin, bt_vec(v[0], v[1]));
    p[1] = bt_vec_add(origin, bt_vec(v[2], v[3]));
    if (command == 'M')
        bt_builder_move(self->builder, to);
    else if (command == 'Z' && self->previous != 'Z')
        bt_builder_close(self->builder);
    else if (command == 'A')
        add_arc(self->builder, v, to);
    else if (strchr("LHV", command))
        bt_builder_line(self->builder, to);
    else if (command != 'Z')
        add_curve(self, command, p, to);
    self->previous = command;
}

/* An arc's flags are one digit each, and need nothing between them and the next number. */
static bool scan_arguments(const char **text, bool arc, double *v, int count)
{
    for (int i = 0; i < count; i++) {
        bool flag = arc && (i == 3 || i == 4);
        if (flag && (**text == '0' || **text == '1'))
            v[i] = *(*text)++ - '0';
        else if (flag || !bt_number_scan(text, &v[i]))
            return false;
        *text = bt_svg_skip_separator(*text);
    }
    return true;
}

bool bt_svg_build_path(BtBuilder *builder, const char *data)
{
    static const char commands[] = "MLHVCSQTAZ";
    static const int counts[] = {2, 2, 1, 1, 6, 4, 4, 2, 7, 0};
    Path path = {.builder = builder};
    char letter = '?';
    for (data = bt_svg_skip_separator(data); *data && builder->n_points <= BT_MAX_POINTS;) {
        if (g_ascii_isalpha(*data)) {
            letter = *data;
            data = bt_svg_skip_separator(data + 1);
        } else if (path.previous == 'M' || path.previous == 'Z') {
            letter = (char)(path.previous == 'Z' ? '?' : letter == 'm' ? 'l' : 'L');
        }
        const char *command = strchr(commands, g_ascii_toupper(letter));
        double v[7] = {0};
        if (!command || (!path.previous && *command != 'M') ||
            !scan_arguments(&data, *command == 'A', v, counts[command - commands]))
            return false;
        run_command(&path, letter, v, counts[command - commands]);
    }
    return true;
}
