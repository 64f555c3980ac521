/* Changes a start tag and leaves the rest of its spelling alone. Text may follow the tag. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* An attribute's value as it is spelled, or NULL. */
char *bt_tag_get(const char *tag, const char *name);
/* A NULL value removes the attribute. */
void bt_tag_set(GString *tag, const char *name, const char *value);
/* Keeps any prefix. */
void bt_tag_rename(GString *tag, const char *name);
/* Turns <empty/> into a start tag. */
void bt_tag_open(GString *tag);
void bt_append_end_tag(GString *text, const char *tag);

bool bt_tag_has_declaration(const char *tag, const char *property);
/* Sets a property in the style attribute. */
void bt_tag_declare(GString *tag, const char *property, const char *value, bool important);
