/* The page, its grid and guides, and the reference image. */
#include "doc/number.h"
#include "render/image.h"
#include "tools/fields/field.h"

enum {
    WIDTH,
    HEIGHT,
    BACKGROUND,
    GRID,
    IMAGE_LEFT,
    IMAGE_TOP,
    IMAGE_WIDTH,
    IMAGE_OPACITY,
    IMAGE_LOCKED
};

void bt_editor_set_reference(BtEditor *editor, BtImage *image)
{
    BtPage page = *bt_document_page(editor->document);
    BtVec size = {1, 1}, middle = bt_box_centre(bt_page_box(&page));
    if (bt_editor_is_busy(editor) || (image && !bt_image_get_size(image, &size)))
        return;
    BtVec half = bt_vec_scale(size, MIN(page.width / size.x, page.height / size.y) / 2);
    page.reference = bt_page_default().reference;
    page.reference.image = image;
    page.reference.box = bt_box_of(bt_vec_sub(middle, half), bt_vec_add(middle, half));
    bt_document_begin(editor->document,
                      image ? _("Place Reference Image") : _("Remove Reference Image"));
    bt_document_set_page(editor->document, &page);
    bt_document_commit(editor->document);
}

static bool get(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtPage *page = bt_document_page(editor->document);
    const BtReference *image = &page->reference;
    const double numbers[] = {page->width,
                              page->height,
                              0,
                              bt_page_grid(page),
                              image->box.x0,
                              image->box.y0,
                              image->box.x1 - image->box.x0,
                              100 * image->opacity,
                              image->locked};
    value->number = numbers[field->argument];
    value->paint = page->background;
    return field->argument < IMAGE_LEFT || image->image;
}

static void set(BtEditor *editor, const BtField *field, const BtValue *value)
{
    BtPage page = *bt_document_page(editor->document);
    BtReference *image = &page.reference;
    BtVec corner = bt_box_origin(image->box), size = bt_box_size(image->box);
    double *const numbers[] = {
        [WIDTH] = &page.width,    [HEIGHT] = &page.height, [GRID] = &page.grid,
        [IMAGE_LEFT] = &corner.x, [IMAGE_TOP] = &corner.y, [IMAGE_OPACITY] = &image->opacity,
        [IMAGE_LOCKED] = NULL};
    if (numbers[field->argument])
        *numbers[field->argument] = value->number / (field->argument == IMAGE_OPACITY ? 100 : 1);
    else if (field->argument == BACKGROUND)
        page.background = value->paint;
    else if (field->argument == IMAGE_LOCKED)
        image->locked = value->number != 0;
    else if (size.x > 0)
        size = bt_vec_scale(size, value->number / size.x);
    if (field->argument >= IMAGE_LEFT && field->argument <= IMAGE_WIDTH)
        image->box = bt_box_of(corner, bt_vec_add(corner, size));
    bt_document_set_page(editor->document, &page);
}

static bool get_unit(BtEditor *editor, const BtField *field, BtValue *value)
{
    value->number = (double)(bt_document_page(editor->document)->unit - bt_units);
    return true;
}

/* Everything keeps its true size; only the numbers change. */
static void set_unit(BtEditor *editor, const BtField *field, const BtValue *value)
{
    const BtUnit *unit = &bt_units[(int)value->number];
    g_autoptr(BtDrawing) converted = bt_drawing_copy(bt_editor_drawing(editor));
    bt_drawing_convert(converted, unit);
    bt_document_set_page(editor->document, &converted->page);
    g_autoptr(GArray) ids = bt_drawing_list(converted, BT_ROOT, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (id, ids)
        bt_document_set_node(editor->document, *id, bt_drawing_node(converted, *id));
}

static bool get_guides(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtPage *page = bt_document_page(editor->document);
    for (int i = 0; i < page->n_guides; i++)
        if ((int)page->guides[i].axis == field->argument)
            bt_value_append(value, page->guides[i].at);
    return true;
}

static void set_guides(BtEditor *editor, const BtField *field, const BtValue *value)
{
    BtPage page = *bt_document_page(editor->document);
    double places[BT_MAX_GUIDES];
    int kept = 0;
    for (int i = 0; i < page.n_guides; i++)
        if ((int)page.guides[i].axis != field->argument)
            page.guides[kept++] = page.guides[i];
    int count = bt_number_parse_list(value->text, page.unit, places, BT_MAX_GUIDES - kept);
    for (page.n_guides = kept; page.n_guides < kept + count; page.n_guides++)
        page.guides[page.n_guides] = (BtAxisLine){field->argument, places[page.n_guides - kept]};
    if (count >= 0)
        bt_document_set_page(editor->document, &page);
}

static const BtChoice units[BT_N_UNITS] = {{"px", N_("Pixels")},
                                           {"mm", N_("Millimetres")},
                                           {"cm", N_("Centimetres")},
                                           {"in", N_("Inches")},
                                           {"pt", N_("Points (pt)")}};

const BtField bt_page_fields[] = {
    {"unit", N_("Unit"), BT_FIELD_CHOICE, get_unit, set_unit, .max = BT_N_UNITS - 1,
     .choices = units},
    {"page-width", N_("Page Width"), BT_FIELD_LENGTH, get, set, WIDTH, 1e-3, BT_MAX_COORDINATE,
     .pair = N_("Size"), .tag = N_("W")},
    {"page-height", N_("Page Height"), BT_FIELD_LENGTH, get, set, HEIGHT, .min = 1e-3,
     .tag = N_("H"), .max = BT_MAX_COORDINATE},
    {"background", N_("Background"), BT_FIELD_PAINT, get, set, .argument = BACKGROUND},
    {"grid", N_("Grid step"), BT_FIELD_LENGTH, get, set, GRID, .min = 1e-4,
     .max = BT_MAX_COORDINATE},
    {"guides-x", N_("Guides at x"), BT_FIELD_TEXT, get_guides, set_guides, BT_AXIS_VERTICAL,
     .unit = N_("such as 10 50")},
    {"guides-y", N_("Guides at y"), BT_FIELD_TEXT, get_guides, set_guides, BT_AXIS_HORIZONTAL,
     .unit = N_("such as 10 50")},
    {"image-left", N_("Image Left"), BT_FIELD_LENGTH, get, set, IMAGE_LEFT, .pair = N_("Image at"),
     .tag = "X"},
    {"image-top", N_("Image Top"), BT_FIELD_LENGTH, get, set, .argument = IMAGE_TOP, .tag = "Y"},
    {"image-width", N_("Image width"), BT_FIELD_LENGTH, get, set, IMAGE_WIDTH, .min = 1e-3,
     .max = BT_MAX_COORDINATE},
    {"image-opacity", N_("Image opacity"), BT_FIELD_SLIDER, get, set, IMAGE_OPACITY, .max = 100,
     .step = 1, .unit = "%"},
    {"image-locked", N_("Image locked"), BT_FIELD_TOGGLE, get, set, .argument = IMAGE_LOCKED},
    {0},
};
