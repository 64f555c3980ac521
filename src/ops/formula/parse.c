/* Recursive descent on this grammar, in which a product needs no sign:
 *
 *   sum     = product { (+ | -) product }
 *   product = signed { (* | /) signed | power }
 *   signed  = (+ | -) signed | power
 *   power   = atom [ (^ | **) signed | ² | ³ ]
 *   atom    = number | name | function ( sum [ , sum ] ) | ( sum )
 */
#include "curve/curve.h"
#include "ops/formula/operations.h"

#include <glib/gi18n.h>

typedef struct {
    const char *text, *at;
    BtFormulaOptions options;
    GArray *steps;
    int depth;
    BtMistake *mistake;
    GError **error;
} Parser;

static const BtConstant built_in[] = {{"pi", G_PI},    {"π", G_PI}, {"tau", 2 * G_PI},
                                      {"τ", 2 * G_PI}, {"e", G_E},  {NULL, 0}};

G_GNUC_PRINTF(4, 5)
static bool fail(const Parser *self, const char *start, const char *end, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(
        self->error, g_error_new_valist(BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID, format, arguments));
    va_end(arguments);
    if (self->mistake)
        *self->mistake = (BtMistake){(int)g_utf8_pointer_to_offset(self->text, start),
                                     (int)g_utf8_pointer_to_offset(self->text, end)};
    return false;
}

static void skip_blanks(Parser *self)
{
    while (g_unichar_isspace(g_utf8_get_char(self->at)))
        self->at = g_utf8_next_char(self->at);
}

static bool take(Parser *self, const char *token)
{
    skip_blanks(self);
    if (!g_str_has_prefix(self->at, token))
        return false;
    self->at += strlen(token);
    return true;
}

static bool fail_here(Parser *self)
{
    skip_blanks(self);
    const char *end = *self->at ? g_utf8_next_char(self->at) : self->at;
    if (!*self->at)
        return fail(self, end, end, _("something is missing at the end"));
    return fail(self, self->at, end, _("“%.*s” does not belong here"), (int)(end - self->at),
                self->at);
}

static bool emit(const Parser *self, BtFormulaStep step)
{
    g_array_append_val(self->steps, step);
    return true;
}

static bool emit_operation(const Parser *self, const char *name)
{
    return emit(self, (BtFormulaStep){.operation = bt_operation_find(name)});
}

static bool parse_sum(Parser *self);
static bool parse_signed(Parser *self);

static bool close_bracket(Parser *self, const char *opening)
{
    if (take(self, ")"))
        return true;
    return *self->at ? fail_here(self)
                     : fail(self, opening, opening + 1, _("this bracket is never closed"));
}

static bool parse_number(Parser *self)
{
    const char *start = self->at, *end = start + strspn(start, "0123456789");
    if (*end == '.')
        end += 1 + strspn(end + 1, "0123456789");
    if (end == start + 1 && *start == '.')
        return fail_here(self);
    if (*end == 'e' || *end == 'E') {
        const char *digits = end + 1 + (end[1] == '+' || end[1] == '-');
        end = g_ascii_isdigit(*digits) ? digits + strspn(digits, "0123456789") : end;
    }
    g_autofree char *spelling = g_strndup(start, end - start);
    double number = g_ascii_strtod(spelling, NULL);
    self->at = end;
    return isfinite(number) ? emit(self, (BtFormulaStep){.number = number})
                            : fail(self, start, end, _("this number is too large"));
}

static bool parse_call(Parser *self, const BtOperation *function, const char *name)
{
    const char *end = self->at;
    if (!take(self, "("))
        return fail(self, name, end, _("“%s” needs brackets after it"), function->name);
    const char *opening = self->at - 1;
    if (!parse_sum(self))
        return false;
    if (function->binary && !take(self, ",") && !take(self, ";"))
        return fail(self, name, end, _("“%s” takes two values, with a comma between them"),
                    function->name);
    return (!function->binary || parse_sum(self)) && close_bracket(self, opening) &&
           emit(self, (BtFormulaStep){.operation = function});
}

static const BtConstant *find_constant(const BtConstant *constants, const char *name)
{
    while (constants && constants->name && g_ascii_strcasecmp(constants->name, name) != 0)
        constants++;
    return constants && constants->name ? constants : NULL;
}

static bool parse_name(Parser *self)
{
    const char *start = self->at;
    if (g_ascii_isalpha(*start))
        while (g_ascii_isalnum(*self->at))
            self->at++;
    else
        self->at = g_utf8_next_char(start);
    g_autofree char *name = g_strndup(start, self->at - start);
    const BtConstant *constant = find_constant(self->options.constants, name);
    constant = constant ? constant : find_constant(built_in, name);
    if (constant)
        return emit(self, (BtFormulaStep){.number = constant->value});
    if (bt_operation_find(name))
        return parse_call(self, bt_operation_find(name), start);
    if (g_ascii_strcasecmp(name, "t") == 0)
        return self->options.constant
                   ? fail(self, start, self->at, _("this must be a number, without t"))
                   : emit(self, (BtFormulaStep){.is_variable = true});
    if (g_utf8_strlen(name, -1) == 1 && !self->options.constant)
        return fail(self, start, self->at, _("“%s” is not known; the variable is t"), name);
    return fail(self, start, self->at, _("“%s” is not a known function or constant"), name);
}

static bool starts_name_or_bracket(Parser *self)
{
    skip_blanks(self);
    return *self->at == '(' || g_unichar_isalpha(g_utf8_get_char(self->at));
}

static bool parse_atom(Parser *self)
{
    if (take(self, "(")) {
        const char *opening = self->at - 1;
        return parse_sum(self) && close_bracket(self, opening);
    }
    if (g_ascii_isdigit(*self->at) || *self->at == '.')
        return parse_number(self);
    return starts_name_or_bracket(self) ? parse_name(self) : fail_here(self);
}

static bool parse_power(Parser *self)
{
    if (!parse_atom(self))
        return false;
    if (take(self, "^") || take(self, "**"))
        return parse_signed(self) && emit_operation(self, "^");
    int exponent = take(self, "²") ? 2 : take(self, "³") ? 3 : 0;
    return !exponent ||
           (emit(self, (BtFormulaStep){.number = exponent}) && emit_operation(self, "^"));
}

static bool take_minus(Parser *self)
{
    return take(self, "-") || take(self, "−");
}

/* Every way down passes through here, so this is where nesting is counted. */
static bool parse_signed(Parser *self)
{
    bool parsed;
    if (self->depth++ > BT_MAX_FORMULA_NESTING)
        parsed = fail(self, self->at, self->at, _("it is nested past the limit of %d levels"),
                      BT_MAX_FORMULA_NESTING);
    else if (take_minus(self))
        parsed = parse_signed(self) && emit_operation(self, "negate");
    else if (take(self, "+"))
        parsed = parse_signed(self);
    else
        parsed = parse_power(self);
    self->depth--;
    return parsed;
}

static bool parse_product(Parser *self)
{
    bool parsed = parse_signed(self);
    while (parsed) {
        if (take(self, "/") || take(self, "÷"))
            parsed = parse_signed(self) && emit_operation(self, "/");
        else if (take(self, "*") || take(self, "×") || take(self, "·") ||
                 starts_name_or_bracket(self))
            parsed = parse_signed(self) && emit_operation(self, "*");
        else
            break;
    }
    return parsed;
}

static bool parse_sum(Parser *self)
{
    bool parsed = parse_product(self);
    while (parsed) {
        if (take(self, "+"))
            parsed = parse_product(self) && emit_operation(self, "+");
        else if (take_minus(self))
            parsed = parse_product(self) && emit_operation(self, "-");
        else
            break;
    }
    return parsed;
}

static bool parse_all(Parser *self)
{
    const char *end;
    if (!g_utf8_validate(self->text, -1, &end))
        return fail(self, end, end, _("it is not UTF-8 text"));
    if (g_utf8_strlen(self->text, -1) > BT_MAX_FORMULA_LENGTH)
        return fail(self, g_utf8_offset_to_pointer(self->text, BT_MAX_FORMULA_LENGTH), end,
                    _("it is past the limit of %d characters"), BT_MAX_FORMULA_LENGTH);
    skip_blanks(self);
    if (!*self->at)
        return fail(self, end, end, _("it is empty"));
    return parse_sum(self) && (!*self->at || fail_here(self));
}

BtFormula *bt_formula_parse(const char *text, BtFormulaOptions options, BtMistake *mistake,
                            GError **error)
{
    g_autoptr(BtFormula) self = g_new(BtFormula, 1);
    self->steps = g_array_new(FALSE, FALSE, sizeof(BtFormulaStep));
    Parser parser = {text, text, options, self->steps, 0, mistake, error};
    return parse_all(&parser) ? g_steal_pointer(&self) : NULL;
}

void bt_formula_free(BtFormula *self)
{
    g_array_unref(self->steps);
    g_free(self);
}

bool bt_formula_compute(const char *text, const BtConstant *constants, double *value,
                        BtMistake *mistake, GError **error)
{
    g_autoptr(BtFormula) formula =
        bt_formula_parse(text, (BtFormulaOptions){true, constants}, mistake, error);
    if (!formula)
        return false;
    *value = bt_formula_eval(formula, 0, 1, NULL).c[0];
    return isfinite(*value) || fail(&(Parser){.text = text, .mistake = mistake, .error = error},
                                    text, text + strlen(text), _("it has no finite value"));
}
