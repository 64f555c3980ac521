#include "io/svg/xml.h"

#include "io/svg/svg.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>

#define MAX_ELEMENTS 2500000
/* Each use of an entity is charged this much besides its length, for the parser that it takes. */
#define ENTITY_CHARGE 256
#define PROGRESS_STEP 4096

typedef struct {
    const BtInput *input;
    xmlParserCtxt *top;
    BtXml *xml;
    BtXmlNode *open, *closed;
    int depth;
    bool bare; /* the root has no namespace */
    size_t n_tags, expanded, stored;
    GError *error;
} Parser;

static Parser *parser_of(void *context)
{
    return ((xmlParserCtxt *)context)->_private;
}

static int line_of(const Parser *self)
{
    return self->top->inputNr > 0 ? self->top->inputTab[0]->line : 0;
}

/* An entity's text has a parser of its own, and each stops when it next calls. */
static bool is_stopped(void *context)
{
    if (parser_of(context)->error)
        xmlStopParser(context);
    return parser_of(context)->error != NULL;
}

static void refuse(void *context, const char *cause)
{
    Parser *self = parser_of(context);
    if (!self->error)
        bt_input_fail(self->input, line_of(self), &self->error, "%s", cause);
    xmlStopParser(context);
}

static void on_error(void *context, xmlError *fault)
{
    Parser *self = parser_of(context);
    if (fault->level != XML_ERR_FATAL || self->error)
        return;
    g_autofree char *cause = g_strchomp(
        g_strdelimit(g_utf8_make_valid(fault->message ? fault->message : "", -1), "\n", ' '));
    bt_input_fail(self->input, line_of(self), &self->error, _("not valid XML: %.200s"), cause);
}

static xmlEntity *charge_entity(void *context, xmlEntity *entity)
{
    Parser *self = parser_of(context);
    if (entity && entity->etype != XML_INTERNAL_PREDEFINED_ENTITY &&
        (self->expanded += entity->length + ENTITY_CHARGE) > BT_MAX_FILE_SIZE)
        refuse(context, _("its entities expand past the size limit of 128 MB"));
    return is_stopped(context) ? NULL : entity;
}

static void warn_of_external(void *context, const xmlChar *name)
{
    g_autofree char *shown = bt_excerpt((const char *)name);
    bt_input_warn(parser_of(context)->input, line_of(parser_of(context)),
                  _("the external entity “%s” is not followed"), shown);
}

/* An unknown entity is no error in a file that names an external DTD. */
static xmlEntity *get_entity(void *context, const xmlChar *name)
{
    xmlEntity *entity = xmlGetDocEntity(((xmlParserCtxt *)context)->myDoc, name);
    if (!entity)
        warn_of_external(context, name);
    return charge_entity(context, entity);
}

static xmlEntity *get_parameter_entity(void *context, const xmlChar *name)
{
    return charge_entity(context, xmlSAX2GetParameterEntity(context, name));
}

/* An external entity is declared as an empty internal one, so there is nothing to follow. */
static void declare_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                           const xmlChar *system_id, xmlChar *content)
{
    bool parameter = type == XML_INTERNAL_PARAMETER_ENTITY || type == XML_EXTERNAL_PARAMETER_ENTITY;
    if (system_id)
        warn_of_external(context, name);
    xmlSAX2EntityDecl(context, name,
                      parameter ? XML_INTERNAL_PARAMETER_ENTITY : XML_INTERNAL_GENERAL_ENTITY, NULL,
                      NULL, system_id || !content ? (xmlChar *)"" : content);
}

static const char *attribute_name(Parser *self, const char *local, const char *uri)
{
    static const char *const prefixes[][2] = {
        {BT_XLINK_NAMESPACE, "xlink:"},
        {BT_INKSCAPE_NAMESPACE, "inkscape:"},
        {"http://www.serif.com/", "serif:"},
        {"http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd", "sodipodi:"},
        {"http://www.w3.org/XML/1998/namespace", "xml:"},
        {BT_DATA_NAMESPACE, "batten:"}};
    char name[64];
    for (guint i = 0; uri && i < G_N_ELEMENTS(prefixes); i++)
        if (g_str_equal(uri, prefixes[i][0])) {
            g_snprintf(name, sizeof name, "%s%s", prefixes[i][1], local);
            return g_string_chunk_insert_const(self->xml->strings, name);
        }
    return uri ? "" : g_string_chunk_insert_const(self->xml->strings, local);
}

static void read_attributes(Parser *self, BtXmlNode *node, int count, const xmlChar **fields)
{
    enum {
        LOCAL,
        PREFIX,
        URI,
        VALUE,
        END,
        N_FIELDS
    };
    node->attributes = g_new(BtXmlAttribute, count);
    node->n_attributes = count;
    for (int i = 0; i < count; i++, fields += N_FIELDS) {
        const char *value = g_strstrip(g_string_chunk_insert_len(
            self->xml->strings, (const char *)fields[VALUE], fields[END] - fields[VALUE]));
        node->attributes[i] = (BtXmlAttribute){
            attribute_name(self, (const char *)fields[LOCAL], (const char *)fields[URI]), value};
        self->stored += fields[END] - fields[VALUE] + 4;
    }
    const char *id = bt_xml_get(node, "id");
    if (id && !g_hash_table_contains(self->xml->ids, id))
        g_hash_table_insert(self->xml->ids, (char *)id, node);
}

static bool keeps_text(const BtXmlNode *node)
{
    static const char *const names[] = {"style", "title", "text", "flowRoot", "textArea", NULL};
    /* Illustrator's private data is large, and behind an extension of its own. */
    const char *extension =
        bt_xml_is(node, "foreignObject") ? bt_xml_get(node, "requiredExtensions") : "";
    return bt_xml_is_one_of(node, names) || !extension || strstr(extension, "www.w3.org/") ||
           (node->parent && node->parent->text);
}

static void start_element(void *context, const xmlChar *local, const xmlChar *prefix,
                          const xmlChar *uri, int n_namespaces, const xmlChar **namespaces,
                          int n_attributes, int n_defaulted, const xmlChar **attributes)
{
    Parser *self = parser_of(context);
    GPtrArray *nodes = self->xml->nodes;
    if (++self->depth > BT_MAX_NESTING)
        refuse(context, _("elements are nested past the limit of 256"));
    else if (nodes->len >= MAX_ELEMENTS || self->stored > 2 * BT_MAX_FILE_SIZE)
        refuse(context,
               _("the file is past the limit of 2,500,000 elements or 256 MB of attributes"));
    else if (nodes->len % PROGRESS_STEP == 0 && !self->error)
        bt_progress_report(self->input->options->progress,
                           0.5 * MIN((double)nodes->len / (double)self->n_tags, 1), &self->error);
    if (is_stopped(context))
        return;
    self->bare |= nodes->len == 0 && !uri;
    bool svg =
        uri ? g_str_equal((const char *)uri, BT_SVG_NAMESPACE) : self->bare || context != self->top;
    const char *name = g_string_chunk_insert_const(self->xml->strings, (const char *)local);
    BtXmlNode *node = g_new(BtXmlNode, 1);
    *node = (BtXmlNode){.name = svg ? name : "",
                        .local_name = name,
                        .parent = self->open,
                        .previous = self->closed,
                        .number = (int)nodes->len + 1,
                        .line = line_of(self)};
    g_ptr_array_add(nodes, node);
    if (self->closed)
        self->closed->next = node;
    else if (self->open)
        self->open->first_child = node;
    read_attributes(self, node, n_attributes, attributes);
    if (keeps_text(node))
        node->text = g_string_new(NULL);
    self->open = node;
    self->closed = NULL;
}

static void end_element(void *context, const xmlChar *local, const xmlChar *prefix,
                        const xmlChar *uri)
{
    Parser *self = parser_of(context);
    if (is_stopped(context) || !self->open)
        return;
    self->depth--;
    self->closed = self->open;
    self->open = self->open->parent;
}

static void add_text(void *context, const xmlChar *text, int length)
{
    Parser *self = parser_of(context);
    if (!self->open || !self->open->text)
        return;
    if (self->closed && !self->closed->tail)
        self->closed->tail = g_string_new(NULL);
    g_string_append_len(self->closed ? self->closed->tail : self->open->text, (const char *)text,
                        length);
}

static void note_instruction(void *context, const xmlChar *target, const xmlChar *data)
{
    if (g_str_equal((const char *)target, "xml-stylesheet"))
        bt_input_warn(parser_of(context)->input, line_of(parser_of(context)),
                      _("an external style sheet is not read"));
}

static void parse(Parser *self, const char *text)
{
    xmlInitParser();
    xmlParserCtxt *context = xmlNewParserCtxt();
    *context->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                    .startDocument = xmlSAX2StartDocument,
                                    .internalSubset = xmlSAX2InternalSubset,
                                    .entityDecl = declare_entity,
                                    .getEntity = get_entity,
                                    .getParameterEntity = get_parameter_entity,
                                    .startElementNs = start_element,
                                    .endElementNs = end_element,
                                    .characters = add_text,
                                    .cdataBlock = add_text,
                                    .processingInstruction = note_instruction,
                                    .serror = (xmlStructuredErrorFunc)on_error};
    context->_private = self;
    self->top = context;
    self->n_tags = 1;
    for (const char *at = text; (at = strchr(at, '<')); at++)
        self->n_tags += at[1] != '/';
#if LIBXML_VERSION >= 21200
    /* Many uses of one entity would trip libxml2's guard. charge_entity() has the real limit. */
    xmlCtxtSetMaxAmplification(context, G_MAXUINT);
#endif
    /* HUGE allows path data over 10 MB. In older versions it also lifts the guard on entities. */
    xmlFreeDoc(xmlCtxtReadMemory(context, text, (int)strlen(text), NULL, NULL,
                                 XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE |
                                     XML_PARSE_IGNORE_ENC));
    if (!self->error && (!context->wellFormed || self->xml->nodes->len == 0))
        bt_input_fail(self->input, 0, &self->error, _("the file is empty, or is not XML"));
    xmlFreeParserCtxt(context);
}

GBytes *bt_xml_inflate(const BtInput *input, GError **error)
{
    if (input->size < 2 || memcmp(input->bytes, "\x1f\x8b", 2) != 0)
        return g_bytes_new_static(input->bytes, input->size);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (bt_inflate(input->bytes, input->size, G_ZLIB_COMPRESSOR_FORMAT_GZIP, BT_MAX_FILE_SIZE,
                   bytes))
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    bt_input_fail(input, 0, error, "%s",
                  bytes->len > BT_MAX_FILE_SIZE
                      ? _("the file inflates past the size limit of 128 MB")
                      : _("the compressed data is damaged or cut short"));
    return NULL;
}

/* The encoding that the declaration names, unless that is one of Unicode's: editors change between
 * those without touching the declaration, and the bytes tell them apart. */
static char *legacy_encoding(const BtInput *input)
{
    g_autofree char *head = g_strndup(input->bytes, MIN(input->size, 200));
    char *end = strstr(head, "?>"), *name = strstr(head, "encoding");
    if (!g_str_has_prefix(head, "<?xml") || !end || !name || name > end)
        return NULL;
    name += strlen("encoding");
    name += strspn(name, " =\"'");
    return g_ascii_strncasecmp(name, "utf", 3) == 0 ? NULL : g_strndup(name, strcspn(name, "\"' "));
}

char *bt_xml_encoding(const BtInput *input)
{
    g_autofree char *declared = legacy_encoding(input);
    const char *wide = bt_input_wide_encoding(input, &(size_t){0}), *const candidates[] = {
                                                                        declared, wide, "UTF-8",
                                                                        "WINDOWS-1252"};
    for (guint i = 0; i < G_N_ELEMENTS(candidates); i++) {
        g_autofree char *text = candidates[i] ? g_convert(input->bytes, (gssize)input->size,
                                                          "UTF-8", candidates[i], NULL, NULL, NULL)
                                              : NULL;
        if (text)
            return g_strdup(candidates[i]);
    }
    return g_strdup("ISO-8859-1");
}

static char *decode(const BtInput *input, GError **error)
{
    g_autoptr(GBytes) inflated = bt_xml_inflate(input, error);
    if (!inflated)
        return NULL;
    BtInput plain = bt_input(input->name, inflated, input->options);
    g_autofree char *encoding = legacy_encoding(&plain);
    char *text =
        encoding ? g_convert(plain.bytes, (gssize)plain.size, "UTF-8", encoding, NULL, NULL, NULL)
                 : NULL;
    return text ? text : bt_input_decode(&plain, true, error);
}

static void node_free(void *data)
{
    BtXmlNode *node = data;
    if (node->text)
        g_string_free(node->text, TRUE);
    if (node->tail)
        g_string_free(node->tail, TRUE);
    g_free(node->attributes);
    g_free(node->cache);
    g_free(node);
}

BtXml *bt_xml_read(const BtInput *input, GError **error)
{
    g_autofree char *text = decode(input, error);
    if (!text)
        return NULL;
    g_autoptr(BtXml) xml = g_new(BtXml, 1);
    *xml = (BtXml){g_ptr_array_new_with_free_func(node_free),
                   g_hash_table_new(g_str_hash, g_str_equal),
                   g_string_chunk_new(MIN(input->size + 1, 1 << 16))};
    Parser parser = {.input = input, .xml = xml};
    const char *start = text + strspn(text, " \t\n");
    parse(&parser, g_str_has_prefix(start, "<?xml") ? start : text);
    if (!parser.error)
        return g_steal_pointer(&xml);
    g_propagate_error(error, parser.error);
    return NULL;
}

BtXml *bt_xml_read_fragment(const char *elements)
{
    g_autofree char *text =
        g_strconcat("<svg xmlns=\"" BT_SVG_NAMESPACE "\" xmlns:xlink=\"" BT_XLINK_NAMESPACE "\">",
                    elements, "</svg>", NULL);
    return bt_xml_read(&(BtInput){"", text, strlen(text), &(BtReadOptions){0}}, NULL);
}

void bt_xml_free(BtXml *self)
{
    g_ptr_array_unref(self->nodes);
    g_hash_table_unref(self->ids);
    g_string_chunk_free(self->strings);
    g_free(self);
}

const char *bt_xml_get(const BtXmlNode *node, const char *name)
{
    for (int i = 0; i < node->n_attributes; i++)
        if (g_str_equal(node->attributes[i].name, name))
            return node->attributes[i].value;
    return NULL;
}

BtXmlNode *bt_xml_resolve(const BtXml *self, const char *reference)
{
    bool in_url = g_ascii_strncasecmp(reference, "url(", 4) == 0;
    if (in_url)
        reference += 4 + strspn(reference + 4, " \"'");
    if (*reference != '#')
        return NULL;
    /* In quotes an id may have brackets, and in any address it may be percent-encoded. */
    const char *stops = !in_url                 ? ""
                        : reference[-1] == '"'  ? "\""
                        : reference[-1] == '\'' ? "'"
                                                : ")";
    g_autofree char *id = g_strchomp(g_strndup(reference + 1, strcspn(reference + 1, stops)));
    BtXmlNode *node = g_hash_table_lookup(self->ids, id);
    g_autofree char *decoded = node ? NULL : g_uri_unescape_string(id, NULL);
    return decoded ? g_hash_table_lookup(self->ids, decoded) : node;
}

const char *bt_xml_href(const BtXmlNode *node)
{
    const char *href = bt_xml_get(node, "href");
    return href ? href : bt_xml_get(node, "xlink:href");
}

BtXmlNode *bt_xml_follow_href(const BtXml *self, const BtXmlNode *node)
{
    const char *href = bt_xml_href(node);
    return href ? bt_xml_resolve(self, href) : NULL;
}
