#include "io/svg/css.h"

#include "io/svg/css/condition.h"
#include "io/svg/css/syntax.h"
#include "io/svg/selector.h"
#include "render/text/fonts.h"

#define MAX_MATCH_STEPS 100000000
#define MAX_RULES 500000
/* Of @media and @supports within each other. */
#define MAX_CONDITION_DEPTH 8

/* What substituting variables may make of one value. */
#define MAX_SUBSTITUTIONS 32
#define MAX_SUBSTITUTED 65536
/* The property of a declaration that sets a variable. */
#define VARIABLE BT_CSS_N_PROPERTIES

typedef struct {
    const char *value;
    const char *variable; /* its name, or NULL */
    const char *fallback; /* the last valid value with no variable in it, for one that has */
    BtCssProperty property;
    bool important;
    bool valid;     /* or it has a variable in it, and may be */
    bool variables; /* in its value */
} Declaration;

typedef struct {
    BtSelector *selector;
    guint first, end; /* in the list of declarations, which is in source order */
} Rule;

struct BtCss {
    GStringChunk *strings;
    GHashTable *properties; /* from a name to its enumerator plus one */
    GArray *declarations;
    GHashTable *rules; /* from a selector's key to a GArray of Rules */
    int n_rules, unread;
    gint64 steps; /* that matching may still take */
};

/* Other names under which a style can set a property, or the part of it that matters here. */
static const struct {
    const char *name;
    BtCssProperty property;
} aliases[] = {{"-webkit-filter", BT_CSS_FILTER},
               {"-webkit-clip-path", BT_CSS_CLIP_PATH},
               {"-webkit-mask", BT_CSS_MASK},
               {"-webkit-mask-image", BT_CSS_MASK},
               {"mask-image", BT_CSS_MASK},
               {"background-color", BT_CSS_BACKGROUND},
               {"background-image", BT_CSS_BACKGROUND},
               {"animation-name", BT_CSS_ANIMATION},
               {"offset", BT_CSS_OFFSET_PATH}};

static int find_property(const BtCss *self, const char *name)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(self->properties, name)) - 1;
}

static void blank_comments(char *text)
{
    while ((text = strstr(text, "/*"))) {
        const char *end = strstr(text + 2, "*/");
        size_t length = end ? (size_t)(end + 2 - text) : strlen(text);
        memset(text, ' ', length);
        text += length;
    }
}

static Declaration declare(const BtCss *self, BtCssProperty property, const char *text)
{
    bool variables = property != BT_CSS_D && strstr(text, "var(");
    const char *value = variables || property == VARIABLE
                            ? text
                            : bt_css_check_value(property, text, self->strings);
    return (Declaration){.value = value ? value : text,
                         .property = property,
                         .valid = value != NULL,
                         .variables = variables};
}

/* The property that a word of the `font` shorthand sets, up to the size, or -1. */
static int font_property_of(const BtCss *self, const char *word)
{
    static const BtCssProperty checked[] = {BT_CSS_FONT_STYLE, BT_CSS_FONT_WEIGHT,
                                            BT_CSS_FONT_SIZE};
    for (guint i = 0; i < G_N_ELEMENTS(checked); i++)
        if (bt_css_check_value(checked[i], word, self->strings))
            return (int)checked[i];
    if (g_ascii_strcasecmp(word, "small-caps") == 0)
        return BT_CSS_FONT_VARIANT;
    return bt_font_stretch_of(word) > 0 ? BT_CSS_FONT_STRETCH : -1;
}

/* The shorthand: keywords and a weight, then the size with any line height, then the families. */
static void parse_font(const BtCss *self, char *text, bool important, GArray *list)
{
    const char *values[BT_CSS_N_PROPERTIES] = {
        [BT_CSS_FONT_STYLE] = "normal", [BT_CSS_FONT_WEIGHT] = "normal"};
    bool has_slash = false;
    while (*text && !values[BT_CSS_FONT_SIZE]) {
        char *word = text;
        has_slash = *bt_css_find(word, BT_CSS_BLANKS "/") == '/';
        text = g_strchug(bt_css_cut(word, BT_CSS_BLANKS "/"));
        int property = font_property_of(self, word);
        if (property >= 0)
            values[property] = word;
    }
    if (has_slash || *text == '/') {
        char *height = g_strchug(text + !has_slash);
        text = g_strchug(bt_css_cut(height, BT_CSS_BLANKS));
        values[BT_CSS_LINE_HEIGHT] = height;
    }
    values[BT_CSS_FONT_FAMILY] = text;
    for (BtCssProperty i = 0; *text && i < BT_CSS_N_PROPERTIES; i++) {
        if (!values[i])
            continue;
        Declaration declaration =
            declare(self, i, g_string_chunk_insert_const(self->strings, values[i]));
        declaration.important = important;
        g_array_append_val(list, declaration);
    }
}

static void parse_declarations(const BtCss *self, char *text, GArray *list)
{
    for (char *rest; *text; text = rest) {
        rest = bt_css_cut(text, ";");
        char *value = bt_css_cut(text, ":"), *priority = bt_css_cut(value, "!");
        bool variable = g_str_has_prefix(g_strstrip(text), "--");
        for (char *c = text; *c && !variable; c++)
            *c = g_ascii_tolower(*c);
        int property = variable ? VARIABLE : find_property(self, text);
        bool important = g_ascii_strcasecmp(g_strstrip(priority), "important") == 0;
        if (g_str_equal(text, "font"))
            parse_font(self, g_strstrip(value), important, list);
        if (property < 0 || !*g_strstrip(value) ||
            (g_str_equal(text, "background-image") && g_str_equal(value, "none")))
            continue;
        Declaration declaration =
            declare(self, property, g_string_chunk_insert_const(self->strings, value));
        declaration.variable = variable ? g_string_chunk_insert_const(self->strings, text) : NULL;
        declaration.important = important;
        g_array_append_val(list, declaration);
    }
}

static void clear_rule(void *data)
{
    bt_selector_free(((Rule *)data)->selector);
}

static void parse_rule(BtCss *self, char *selectors, char *body)
{
    guint first = self->declarations->len;
    /* A rule within a rule. */
    self->unread += strchr(body, '{') != NULL;
    parse_declarations(self, body, self->declarations);
    for (char *rest; *selectors && first < self->declarations->len; selectors = rest) {
        rest = bt_css_cut(selectors, ",");
        Rule rule = {self->n_rules++ < MAX_RULES ? bt_selector_parse(g_strstrip(selectors)) : NULL,
                     first, self->declarations->len};
        if (!rule.selector) {
            self->unread++;
            continue;
        }
        GArray *rules = g_hash_table_lookup(self->rules, bt_selector_key(rule.selector));
        if (!rules) {
            rules = g_array_new(FALSE, FALSE, sizeof(Rule));
            g_array_set_clear_func(rules, clear_rule);
            g_hash_table_insert(self->rules, (char *)bt_selector_key(rule.selector), rules);
        }
        g_array_append_val(rules, rule);
    }
}

static void parse_sheet(BtCss *self, char *text, const char *condition, int depth);

/* Only the at-rules that could have changed a still picture count as unread. */
static void parse_at_rule(BtCss *self, char *text, int depth)
{
    char *body = bt_css_cut(text, "{;");
    if (g_str_has_prefix(text, "@media") || g_str_has_prefix(text, "@supports"))
        parse_sheet(self, body, text + strcspn(text, "(" BT_CSS_BLANKS), depth + 1);
    else
        self->unread += g_str_has_prefix(text, "@import") || g_str_has_prefix(text, "@layer") ||
                        g_str_has_prefix(text, "@container") || g_str_has_prefix(text, "@scope");
}

/* Old files hide their sheets in the marks of an HTML comment, which CSS passes over. */
static char *skip_to_rule(char *text)
{
    while (g_ascii_isspace(*text) || g_str_has_prefix(text, "<!--") ||
           g_str_has_prefix(text, "-->"))
        text += *text == '<' ? strlen("<!--") : *text == '-' ? strlen("-->") : 1;
    return text;
}

static void parse_sheet(BtCss *self, char *text, const char *condition, int depth)
{
    BtCondition applies =
        depth <= MAX_CONDITION_DEPTH ? bt_css_evaluate(condition) : BT_CONDITION_UNKNOWN;
    self->unread += applies == BT_CONDITION_UNKNOWN;
    while (applies == BT_CONDITION_TRUE && *(text = skip_to_rule(text))) {
        char *body = bt_css_find(text, *text == '@' ? "{;" : "{"), *rest = body + (*body != '\0');
        if (*body == '{')
            rest = bt_css_cut(body + 1, "}");
        if (*text == '@')
            parse_at_rule(self, text, depth);
        else if (*body)
            parse_rule(self, text, bt_css_cut(text, "{"));
        text = rest;
    }
}

BtCss *bt_css_new(const BtXml *xml)
{
    BtCss *self = g_new(BtCss, 1);
    *self = (BtCss){.steps = MAX_MATCH_STEPS,
                    .strings = xml->strings,
                    .properties = g_hash_table_new(g_str_hash, g_str_equal),
                    .declarations = g_array_new(FALSE, FALSE, sizeof(Declaration)),
                    .rules = g_hash_table_new_full(g_str_hash, g_str_equal, NULL,
                                                   (GDestroyNotify)g_array_unref)};
    for (int i = 0; i < BT_CSS_N_PROPERTIES; i++)
        g_hash_table_insert(self->properties, (char *)bt_css_property_name(i),
                            GINT_TO_POINTER(i + 1));
    for (guint i = 0; i < G_N_ELEMENTS(aliases); i++)
        g_hash_table_insert(self->properties, (char *)aliases[i].name,
                            GINT_TO_POINTER(aliases[i].property + 1));
    for (guint i = 0; i < xml->nodes->len; i++) {
        const BtXmlNode *node = xml->nodes->pdata[i];
        const char *type = bt_xml_get(node, "type"), *media = bt_xml_get(node, "media");
        if (!bt_xml_is(node, "style") || (type && *type && !g_str_equal(type, "text/css")))
            continue;
        blank_comments(node->text->str);
        parse_sheet(self, node->text->str, media ? media : "", 0);
    }
    return self;
}

void bt_css_free(BtCss *self)
{
    g_hash_table_unref(self->rules);
    g_hash_table_unref(self->properties);
    g_array_unref(self->declarations);
    g_free(self);
}

typedef struct {
    Declaration declaration;
    guint64 rank;
} Offer;

typedef struct {
    Offer best[BT_CSS_N_PROPERTIES];
    const char *fallbacks[BT_CSS_N_PROPERTIES]; /* the last valid value with no variable in it */
    /* The highest rank of a function that was not understood, which a browser may know. */
    guint64 doubts[BT_CSS_N_PROPERTIES];
    GArray *variables; /* Offers */
} Cascade;

#define RANK_OF_VALID ((guint64)1 << 63)

/* Any valid value outranks one that is not. Then importance outranks specificity, which outranks
 * order. An attribute has no order. */
static void offer_one(Cascade *cascade, const Declaration *declaration, guint32 specificity,
                      guint order)
{
    Offer offer = {*declaration, (declaration->valid ? RANK_OF_VALID : 0) |
                                     (guint64)declaration->important << 62 |
                                     (guint64)specificity << 31 | order};
    if (declaration->property == VARIABLE) {
        g_array_append_val(cascade->variables, offer);
        return;
    }
    if (offer.rank >= cascade->best[declaration->property].rank)
        cascade->best[declaration->property] = offer;
    guint64 *doubt = &cascade->doubts[declaration->property];
    if (!declaration->valid && strchr(declaration->value, '('))
        *doubt = MAX(*doubt, offer.rank | RANK_OF_VALID);
    if (declaration->valid && !declaration->variables)
        cascade->fallbacks[declaration->property] = declaration->value;
}

static void offer(Cascade *cascade, const GArray *list, guint first, guint end, guint32 specificity)
{
    for (guint i = first; i < end; i++)
        offer_one(cascade, &g_array_index(list, Declaration, i), specificity, i + 1);
}

static void offer_rules(BtCss *self, Cascade *cascade, const BtXmlNode *node, const char *sign,
                        const char *name)
{
    g_autofree char *key = g_strconcat(sign, name, NULL);
    const GArray *rules = g_hash_table_lookup(self->rules, key);
    for (guint i = 0; rules && i < rules->len && !bt_css_is_exhausted(self); i++) {
        const Rule *rule = &g_array_index(rules, Rule, i);
        self->steps -= rule->end - rule->first;
        if (bt_selector_matches(rule->selector, node, &self->steps))
            offer(cascade, self->declarations, rule->first, rule->end,
                  bt_selector_specificity(rule->selector));
    }
}

static void offer_sheets(BtCss *self, Cascade *cascade, const BtXmlNode *node)
{
    const char *id = bt_xml_get(node, "id"), *classes = bt_xml_get(node, "class");
    g_auto(GStrv) names = g_strsplit_set(classes ? classes : "", " \t\n", -1);
    offer_rules(self, cascade, node, "*", "");
    offer_rules(self, cascade, node, "", node->name);
    if (id)
        offer_rules(self, cascade, node, "#", id);
    for (char **name = names; *name; name++)
        offer_rules(self, cascade, node, ".", *name);
}

static const Declaration *declarations_of(BtCss *self, BtXmlNode *node);

static const char *find_variable(BtCss *self, BtXmlNode *node, const char *name)
{
    for (; node && !bt_css_is_exhausted(self);
         node = node->host ? node->host : node->parent, self->steps--)
        for (const Declaration *own = declarations_of(self, node); own->variable;
             own++, self->steps--)
            if (g_str_equal(own->variable, name))
                return own->value;
    return NULL;
}

/* The text with each var() replaced, or NULL if one has neither a value nor a fallback. */
static const char *substitute(BtCss *self, BtXmlNode *node, const char *value)
{
    g_autoptr(GString) text = g_string_new(value);
    for (int count = 0; count < MAX_SUBSTITUTIONS && text->len < MAX_SUBSTITUTED; count++) {
        char *call = strstr(text->str, "var(");
        if (!call)
            return g_string_chunk_insert_const(self->strings, g_strstrip(text->str));
        char *start = call + strlen("var("), *end = bt_css_find(start, ")");
        g_autofree char *name = g_strndup(start, end - start);
        const char *fallback = bt_css_cut(name, ","),
                   *found = find_variable(self, node, g_strstrip(name));
        gssize at = call - text->str;
        self->steps -= (gint64)text->len;
        if (!found && !*fallback)
            return NULL;
        g_string_erase(text, at, end - call + (*end != '\0'));
        g_string_insert(text, at, found ? found : fallback);
    }
    return NULL;
}

static int compare_ranks(const void *a, const void *b)
{
    guint64 first = ((const Offer *)a)->rank, second = ((const Offer *)b)->rank;
    return (first < second) - (first > second);
}

static void gather(BtCss *self, const BtXmlNode *node, Cascade *cascade)
{
    g_autofree char *style = g_strdup(bt_xml_get(node, "style"));
    /* Text takes lists of places under these names. */
    bool own_geometry =
        bt_xml_is(node, "text") || bt_xml_is(node, "tspan") || bt_xml_is(node, "tref");
    for (int i = 0; i < node->n_attributes; i++) {
        int property = find_property(self, node->attributes[i].name);
        if (property < 0 || !*node->attributes[i].value || property == BT_CSS_MARKER ||
            bt_css_property_is_style_only(property) ||
            !g_str_equal(node->attributes[i].name, bt_css_property_name(property)) ||
            (own_geometry && (property == BT_CSS_X || property == BT_CSS_Y)))
            continue;
        Declaration declaration = declare(self, property, node->attributes[i].value);
        offer_one(cascade, &declaration, 0, 0);
    }
    if (self->n_rules > 0)
        offer_sheets(self, cascade, node);
    if (style) {
        g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Declaration));
        blank_comments(style);
        parse_declarations(self, style, list);
        offer(cascade, list, 0, list->len, G_MAXINT32);
    }
}

/* The value with its variables replaced, or else its fallback, which may be NULL. */
static const char *resolve(BtCss *self, BtXmlNode *node, const Declaration *winner)
{
    const char *value = substitute(self, node, winner->value);
    value = value ? bt_css_check_value(winner->property, value, self->strings) : NULL;
    return value ? value : winner->fallback;
}

/* What wins is kept on the node, since `use` may come back to it many times. The variables come
 * first, in the order of their rank, and an entry with no value ends the list. */
static const Declaration *declarations_of(BtCss *self, BtXmlNode *node)
{
    if (node->cache)
        return node->cache;
    g_autoptr(GArray) variables = g_array_new(FALSE, FALSE, sizeof(Offer));
    GArray *list = g_array_new(TRUE, FALSE, sizeof(Declaration));
    Cascade cascade = {.variables = variables};
    gather(self, node, &cascade);
    g_array_sort(variables, compare_ranks);
    for (guint i = 0; i < variables->len; i++)
        g_array_append_val(list, g_array_index(variables, Offer, i).declaration);
    for (int i = 0; i < BT_CSS_N_PROPERTIES; i++) {
        Offer *best = &cascade.best[i];
        if (!best->declaration.value)
            continue;
        best->declaration.fallback = cascade.fallbacks[i];
        self->unread += !best->declaration.valid || cascade.doubts[i] > best->rank;
        if (best->declaration.valid)
            g_array_append_val(list, best->declaration);
    }
    return node->cache = g_array_free(list, FALSE);
}

/* Variables are resolved at each visit, since every `use` of an element can give it others. */
void bt_css_cascade(BtCss *self, BtXmlNode *node, const char *values[BT_CSS_N_PROPERTIES])
{
    bool first_visit = !node->cache;
    memset(values, 0, BT_CSS_N_PROPERTIES * sizeof *values);
    for (const Declaration *own = declarations_of(self, node); own->value; own++) {
        if (own->variable)
            continue;
        values[own->property] = own->variables ? resolve(self, node, own) : own->value;
        self->unread += first_visit && !values[own->property];
    }
}

bool bt_css_sets_variables(BtCss *self, BtXmlNode *node)
{
    return declarations_of(self, node)->variable != NULL;
}

int bt_css_count_unread(const BtCss *self)
{
    return self->unread;
}

bool bt_css_is_exhausted(const BtCss *self)
{
    return self->steps <= 0;
}
