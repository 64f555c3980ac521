/* Reads and changes one start tag, and leaves the rest of its spelling alone. A `tag` points at the
 * opening bracket of a well-formed start tag, which any text may follow. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define BT_XML_BLANKS " \t\r\n"

/* Up to and including the closing bracket. */
size_t bt_tag_length(const char *tag);
/* The attributes' names, in their order. */
char **bt_tag_list_names(const char *tag);
bool bt_tag_has(const char *tag, const char *name);
/* An attribute's value as it is spelled, with any entities, or NULL. */
char *bt_tag_get(const char *tag, const char *name);
/* Escapes the value. A NULL value removes the attribute. */
void bt_tag_set(GString *tag, const char *name, const char *value);
/* Puts an attribute of another tag first in this one, unless it has one of that name. */
void bt_tag_copy(GString *tag, const char *from, const char *name);
/* Keeps any prefix. */
void bt_tag_rename(GString *tag, const char *name);
/* Turns <empty/> into a start tag, if nothing follows it. */
void bt_tag_open(GString *tag);
/* Appends the end tag that matches a start tag. */
void bt_append_end_tag(GString *text, const char *tag);

/* Whether the style attribute sets a property. */
bool bt_tag_has_declaration(const char *tag, const char *property);
/* Sets a property in the style attribute. The value may be spelled as for an attribute. */
void bt_tag_declare(GString *tag, const char *property, const char *value, bool important);
