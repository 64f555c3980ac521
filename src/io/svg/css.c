#include "io/svg/css.h"

#include "io/svg/selector.h"

#define MAX_MATCH_STEPS 100000000
#define MAX_RULES 500000

typedef struct {
    const char *value;
    BtCssProperty property;
    bool important;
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

/* The first of `stops` that is outside quotes and brackets, or the end. */
static char *find_outside(char *text, const char *stops)
{
    int depth = 0;
    for (char quote = 0; *text && (quote || depth > 0 || !strchr(stops, *text)); text++) {
        if (quote || *text == '"' || *text == '\'')
            quote = (char)(!quote ? *text : quote == *text ? 0 : quote);
        else
            depth += (strchr("({[", *text) != NULL) - (depth > 0 && strchr(")}]", *text));
    }
    return text;
}

/* Ends the text at the first of `stops`, and gives what follows. */
static char *cut(char *text, const char *stops)
{
    char *end = find_outside(text, stops);
    if (*end)
        *end++ = '\0';
    return end;
}

static void parse_declarations(const BtCss *self, char *text, GArray *list)
{
    for (char *rest; *text; text = rest) {
        rest = cut(text, ";");
        char *value = cut(text, ":"), *priority = cut(value, "!");
        for (char *c = text; *c; c++)
            *c = g_ascii_tolower(*c);
        int property = find_property(self, g_strstrip(text));
        if (property < 0 || !*g_strstrip(value))
            continue;
        Declaration declaration = {g_string_chunk_insert_const(self->strings, value), property,
                                   g_ascii_strcasecmp(g_strstrip(priority), "important") == 0};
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
    parse_declarations(self, body, self->declarations);
    for (char *rest; *selectors && first < self->declarations->len; selectors = rest) {
        rest = cut(selectors, ",");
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

/* Of the at-rules, only those that could have changed a still picture count as unread. */
static void parse_sheet(BtCss *self, char *text)
{
    blank_comments(text);
    while (*(text += strspn(text, " \t\n\r"))) {
        char *body = find_outside(text, *text == '@' ? "{;" : "{"), *rest = body + (*body != '\0');
        if (*body == '{')
            rest = cut(body + 1, "}");
        if (*text == '@')
            self->unread += g_str_has_prefix(text, "@import") || g_str_has_prefix(text, "@media") ||
                            g_str_has_prefix(text, "@supports") || g_str_has_prefix(text, "@layer");
        else if (*body)
            parse_rule(self, text, cut(text, "{"));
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
#define NAME(id, name) name,
    static const char *const names[] = {BT_CSS_PROPERTIES(NAME)};
    for (int i = 0; i < BT_CSS_N_PROPERTIES; i++)
        g_hash_table_insert(self->properties, (char *)names[i], GINT_TO_POINTER(i + 1));
    for (guint i = 0; i < xml->nodes->len; i++) {
        const BtXmlNode *node = xml->nodes->pdata[i];
        const char *type = bt_xml_get(node, "type");
        if (bt_xml_is(node, "style") && (!type || !*type || g_str_equal(type, "text/css")))
            parse_sheet(self, node->text->str);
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
    const char *values[BT_CSS_N_PROPERTIES];
    guint64 ranks[BT_CSS_N_PROPERTIES];
} Cascade;

/* Importance outranks specificity, which outranks order. An attribute has rank 0. */
static void offer(Cascade *cascade, const GArray *list, guint first, guint end, guint32 specificity)
{
    for (guint i = first; i < end; i++) {
        const Declaration *declaration = &g_array_index(list, Declaration, i);
        guint64 rank = (guint64)declaration->important << 63 | (guint64)specificity << 32 | (i + 1);
        if (rank > cascade->ranks[declaration->property]) {
            cascade->ranks[declaration->property] = rank;
            cascade->values[declaration->property] = declaration->value;
        }
    }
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

/* What wins is kept on the node, since `use` may come back to it many times. */
static Declaration *resolve(BtCss *self, const BtXmlNode *node)
{
    Cascade cascade = {0};
    g_autoptr(GArray) list = g_array_new(TRUE, FALSE, sizeof(Declaration));
    g_autofree char *style = g_strdup(bt_xml_get(node, "style"));
    for (int i = 0; i < node->n_attributes; i++) {
        int property = find_property(self, node->attributes[i].name);
        if (property >= 0)
            cascade.values[property] = node->attributes[i].value;
    }
    if (self->n_rules > 0)
        offer_sheets(self, &cascade, node);
    if (style) {
        blank_comments(style);
        parse_declarations(self, style, list);
        offer(&cascade, list, 0, list->len, G_MAXINT32);
        g_array_set_size(list, 0);
    }
    for (int i = 0; i < BT_CSS_N_PROPERTIES; i++)
        if (cascade.values[i])
            g_array_append_vals(list, &(Declaration){cascade.values[i], i, false}, 1);
    return (Declaration *)(void *)g_array_free(g_steal_pointer(&list), FALSE);
}

void bt_css_cascade(BtCss *self, BtXmlNode *node, const char *values[BT_CSS_N_PROPERTIES])
{
    if (!node->cache)
        node->cache = resolve(self, node);
    memset(values, 0, BT_CSS_N_PROPERTIES * sizeof *values);
    for (const Declaration *declaration = node->cache; declaration->value; declaration++)
        values[declaration->property] = declaration->value;
}

int bt_css_count_unread(const BtCss *self)
{
    return self->unread;
}

bool bt_css_is_exhausted(const BtCss *self)
{
    return self->steps <= 0;
}
