/* Works round librsvg's limit on feMorphology, which Figma uses for the spread of a shadow. */
#pragma once

#include <glib.h>

/* Pixels. The largest radius that bt_split_morphology() provides for. */
#define BT_MAX_MORPHOLOGY_RADIUS 120

/* Replaces each feMorphology in markup by steps that librsvg will take in full, when a user unit is
 * at most `scale` pixels. */
void bt_split_morphology(GString *markup, double scale);
