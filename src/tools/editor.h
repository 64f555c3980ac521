/* The editor without its window: a document, a view of it, and the tool that is in use. The window
 * feeds it events and draws what it lists, and so do the tests. */
#pragma once

#include "doc/edit.h"
#include "render/tiles.h"

typedef struct BtEditor BtEditor;
typedef struct BtDrag BtDrag;
typedef struct BtPictureEdges BtPictureEdges;
typedef struct BtTask BtTask;
typedef struct BtWarping BtWarping;

typedef enum {
    BT_SHIFT = 1 << 0,
    BT_CONTROL = 1 << 1,
    BT_ALT = 1 << 2,
} BtModifiers;

typedef struct {
    BtVec pos; /* on the page */
    BtModifiers modifiers;
    int clicks;      /* 2 for the second press of a double click */
    double pressure; /* from 0 to 1, or 0 for a device that has none */
} BtPointer;

typedef enum {
    BT_KEY_ESCAPE,
    BT_KEY_ENTER,
    BT_KEY_TAB,
    BT_KEY_LEFT,
    BT_KEY_RIGHT,
    BT_KEY_UP,
    BT_KEY_DOWN,
    /* These come only while typing. */
    BT_KEY_HOME,
    BT_KEY_END,
    BT_KEY_BACKSPACE,
    BT_KEY_DELETE
} BtKey;

typedef enum {
    BT_HIT_NOTHING,
    BT_HIT_POINT,
    BT_HIT_HANDLE, /* `detail` is the side */
    BT_HIT_HIGHER, /* `detail` is the order */
    BT_HIT_WIDTH,
    BT_HIT_RADIUS,
    BT_HIT_OFFSET, /* of the node `ref.shape` */
    BT_HIT_GRIP,
    BT_HIT_CURVE,
    BT_HIT_SHAPE, /* a node as a whole: its fill, its wide stroke, its reflection or its frame */
    BT_HIT_GUIDE,
    BT_HIT_AXIS,      /* of a shape's mirror */
    BT_HIT_REFERENCE, /* the image */
    BT_HIT_FRAME,     /* a handle of the select tool's frame */
    BT_HIT_PIVOT,
    BT_HIT_WARP,     /* a handle of the cage, or a pin */
    BT_HIT_GRADIENT, /* one of its handles; `detail` tells a stroke's from a fill's */
} BtHitKind;

/* Something on the canvas that the pointer can take hold of. */
typedef struct {
    BtHitKind kind;
    BtCurveRef ref;
    int index; /* of the point, the interval, the guide or the handle */
    int detail;
    double t;
    BtVec pos;
} BtHit;

typedef struct {
    const char *name;
    const char *title; /* translatable */
    const char *shortcut;
    bool whole_shapes; /* it selects shapes, not their points */
    bool passing;      /* it is used for a moment, and has no button among the others */
    BtHit (*pick)(BtEditor *editor, BtVec pos);
    /* May give a drag, which the editor then runs until the release. */
    BtDrag *(*press)(BtEditor *editor, const BtPointer *pointer);
    void (*draw)(BtEditor *editor, BtOverlay *overlay);
    /* What the pointer and the modifiers will do now. Translated. */
    const char *(*hint)(BtEditor *editor);
    /* A CSS cursor name. */
    const char *(*cursor)(const BtEditor *editor);
    /* These may be NULL. */
    bool (*key)(BtEditor *editor, BtKey key, BtModifiers modifiers);
    void (*enter)(BtEditor *editor);
    void (*leave)(BtEditor *editor);
} BtTool;

/* Settings that belong to the person, not to the drawing. */
typedef struct {
    bool snap, keep_proportions, show_rulers, show_grid, show_guides, show_comb, show_influence,
        show_construction, show_outlines, show_pixels, show_open_ends;
    bool scale_effects; /* whether scaling a shape scales its stroke, radii and offset too */
    double anchor; /* the place in a selection's box that its position means: 0 to 8, row by row */
    double comb_scale;      /* as a power of ten, about the automatic scale */
    double depth;           /* of the recursive construction */
    double influence_order; /* 0 for the point, else its handle of that order */
    double smoothing;       /* the pencil's tolerance in pixels */
    double sides;           /* of a new polygon or star */
    double warp_by_pins, warp_method, warp_columns, warp_rows;
} BtOptions;

/* Where the pointer has just snapped to, for the cue. */
typedef struct {
    bool snapped[2]; /* in x, and in y */
    BtVec pos;
    BtVec source[2];  /* what it lines up with */
    char readout[96]; /* the distance, angle or size that a drag has reached */
} BtSnapCue;

/* The text that keys go to. Until it has a character it is no node, and only `blank`. */
typedef struct {
    bool active;
    int id;
    BtText *blank;
    int caret, anchor; /* byte offsets, with the selected text between them */
    guint64 revision;  /* that the last key made */
} BtTyping;

/* While a panel wants a box, the pointer drags one out, whatever the tool. A click gives none. */
typedef struct {
    void (*changed)(void *data); /* NULL while none is wanted */
    void *data;
    BtBox box;
} BtFraming;

struct BtEditor {
    BtDocument *document;
    BtViewport viewport;
    BtOptions options;
    const BtTool *tool, *previous_tool;
    /* What the next new shape gets. */
    BtStyle style;
    BtCurveSettings settings;
    BtTextSpec font;    /* with an interned family, in page units */
    const BtUnit *unit; /* that the style and the view are in */

    BtPointer pointer;
    bool pointer_inside;
    BtHit hover;
    BtSnapCue cue;
    BtDrag *drag;
    BtTyping typing;
    BtFraming framing;
    /* What shapes turn about, in place of their anchor. */
    BtVec pivot;
    bool has_pivot;
    int original, duplicate; /* nodes whose difference the next Duplicate repeats, or BT_NO_NODE */
    BtNode *style_model;     /* from Copy Style, or NULL */
    double export_dpi;       /* for the pixel preview */
    /* The gradient stop that the inspector shows. */
    int stop;
    bool stop_on_stroke;

    /* Called when the overlay, the hint, the tool or an option may have changed. */
    void (*changed)(void *data);
    /* Given a translated sentence when an edit did less than was asked, or nothing. */
    void (*told)(const char *message, void *data);
    /* Takes a task that is too long to do at once; see task.h. Without it, that is done at once
     * too. */
    void (*run_task)(BtTask *task, void *data);
    void *data;

    /* Kept by the tools for as long as the document and the selection stay as they are. */
    BtCurve *preview;
    BtBox bounds;
    bool has_bounds;
    BtWarping *warping;
    BtPictureEdges *picture_edges;
    GHashTable *lengths; /* what bt_editor_measure() remembers, or NULL */
};

void bt_editor_set_tool(BtEditor *self, const BtTool *tool);
void bt_editor_notify(BtEditor *self);
void bt_editor_tell(BtEditor *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Runs a drag, which may be NULL, until the release. */
void bt_editor_start_drag(BtEditor *self, BtDrag *drag);
void bt_editor_press(BtEditor *self, const BtPointer *pointer);
void bt_editor_motion(BtEditor *self, const BtPointer *pointer);
void bt_editor_release(BtEditor *self);
void bt_editor_leave(BtEditor *self);
/* Takes back the drag under way, if there is one. */
bool bt_editor_cancel(BtEditor *self);
/* Shows something as if the pointer were over it. */
void bt_editor_set_hover(BtEditor *self, BtHit hit);

const char *bt_editor_hint(BtEditor *self);
const char *bt_editor_cursor(const BtEditor *self);
BtAttention bt_editor_attention(const BtEditor *self);
/* The box around the selected nodes that can be edited, or if none can, around them all. */
BtBox bt_editor_bounds(BtEditor *self);

/* While a drag or a preview is under way, nothing else may edit. */
static inline bool bt_editor_is_busy(const BtEditor *self)
{
    return self->drag || bt_document_is_editing(self->document);
}

static inline const BtDrawing *bt_editor_drawing(const BtEditor *self)
{
    return bt_document_drawing(self->document);
}

static inline const BtSelection *bt_editor_selection(const BtEditor *self)
{
    return bt_document_selection(self->document);
}

static inline const BtCurve *bt_editor_curve(const BtEditor *self, BtCurveRef ref)
{
    return bt_document_curve(self->document, ref);
}

static inline bool bt_editor_can_edit(const BtEditor *self, int id)
{
    return bt_drawing_is_editable(bt_editor_drawing(self), id);
}

/* A length on the screen, in page units. */
static inline double bt_editor_pixels(const BtEditor *self, double pixels)
{
    return pixels / self->viewport.view.scale;
}
