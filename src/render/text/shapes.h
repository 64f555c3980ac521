/* A text node as shapes, for whatever needs curves: conversion, booleans, clips and cutting. */
#pragma once

#include "doc/shape.h"

/* The outlines of a text node as new shape nodes (BtNodes, not yet solved), the lowest first. There
 * is one for each stretch of the text that has its own paint, and none for blank or hidden letters.
 * Their curves are in page coordinates, to fill by the nonzero rule. Each has its fill, stroke and
 * matrix; the node's own name, opacity, blend mode, effects and clip are left to the caller. */
GPtrArray *bt_text_shapes(const BtNode *text);
/* The shape for one part of the text (see render/text.h), but without its curves. */
BtNode *bt_text_part_model(const BtNode *text, int part);
