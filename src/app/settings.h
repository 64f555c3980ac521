/* What is remembered from one run to the next. */
#pragma once

#include "tools/editor.h"

#include <gio/gio.h>

/* NULL if the schema is neither installed nor in the build folder; then nothing is remembered. */
GSettings *bt_settings(void);

void bt_settings_load_options(BtOptions *options);
void bt_settings_save_options(const BtOptions *options);
/* The files that still exist, the latest first. */
GStrv bt_settings_recent_files(void);
void bt_settings_add_recent_file(const char *path);

/* A folder of the build tree, found from the program's own place, or NULL if it is installed. */
char *bt_build_folder(const char *name);
