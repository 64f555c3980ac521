/* Illustrator's own files up to version 8 are PostScript that leaves out the definitions of its
 * operators. CAD and sign-making programs still write them. */
#pragma once

/* PostScript that defines the operators for paths, colours and clips, and passes over all others.
 * It prints a line that starts with BT_ILLUSTRATOR_LOSS for each text, gradient, pattern or image.
 */
extern const char bt_illustrator_prologue[];

#define BT_ILLUSTRATOR_LOSS "Batten left out "
