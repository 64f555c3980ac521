/* The geometry of a single link, and the last small corrections to a chain. */
#include "ops/trace/fit/link.h"

static double chord_angle(const BtLink *self)
{
    BtVec chord = bt_link_chord(self);
    return atan2(chord.y, chord.x);
}

void bt_link_settle(BtLink *self)
{
    if (self->kind == BT_LINK_LINE)
        self->angle[0] = self->angle[1] = chord_angle(self);
    else if (self->kind == BT_LINK_ARC)
        self->angle[1] = 2 * chord_angle(self) - self->angle[0];
}

double bt_link_bend(const BtLink *self, int end)
{
    return bt_turn(self->angle[end], chord_angle(self)) * (end ? -1 : 1);
}

double bt_link_natural_arm(const BtLink *self)
{
    BtVec chord = bt_link_chord(self);
    double length = bt_vec_length(chord),
           along = bt_vec_dot(
               chord, bt_vec_add(bt_vec_polar(1, self->angle[0]), bt_vec_polar(1, self->angle[1])));
    return length > 0 ? 4 * length / (3 * fmax(2 + along / length, 1.5)) : 0;
}

void bt_link_set_kind(BtLink *self, BtLinkKind kind)
{
    if (kind == BT_LINK_ARC)
        self->angle[0] = chord_angle(self) - (bt_link_bend(self, 0) + bt_link_bend(self, 1)) / 2;
    if (kind == BT_LINK_CUBIC && self->kind != BT_LINK_CUBIC)
        self->arm[0] = self->arm[1] = bt_link_natural_arm(self);
    self->kind = kind;
    bt_link_settle(self);
}

void bt_link_bend_through(BtLink *self, BtVec place)
{
    self->kind = BT_LINK_ARC;
    self->angle[0] = chord_angle(self) -
                     bt_vec_angle(bt_vec_sub(place, self->p[0]), bt_vec_sub(self->p[1], place));
    bt_link_settle(self);
}

BtCubic bt_link_cubic(const BtLink *self)
{
    double natural = self->kind == BT_LINK_CUBIC ? 0 : bt_link_natural_arm(self);
    bool own = self->kind == BT_LINK_CUBIC;
    return (BtCubic){
        {self->p[0],
         bt_vec_add(self->p[0], bt_vec_polar(own ? self->arm[0] : natural, self->angle[0])),
         bt_vec_sub(self->p[1], bt_vec_polar(own ? self->arm[1] : natural, self->angle[1])),
         self->p[1]}};
}

BtVec bt_link_arc_place(const BtLink *self, double t)
{
    double bend = bt_link_bend(self, 0), share = fabs(bend) > 1e-9 ? sin(bend * t) / sin(bend) : t;
    return bt_vec_add(self->p[0], bt_vec_polar(share * bt_vec_length(bt_link_chord(self)),
                                               self->angle[0] + bend * t));
}

BtLink bt_link_part(const BtLink *self, double from, double to)
{
    const double t[] = {from, to};
    BtLink part = *self;
    BtCubic whole = bt_link_cubic(self);
    double bend = bt_link_bend(self, 0);
    for (int end = 0; end < 2; end++) {
        BtJet jet = bt_cubic_eval(&whole, t[end]);
        part.angle[end] = atan2(jet.d1.y, jet.d1.x);
        part.arm[end] = bt_vec_length(jet.d1) * (to - from) / 3;
        part.p[end] = jet.p;
        if (self->kind == BT_LINK_ARC && fabs(bend) > 1e-9 && t[end] != 0 && t[end] != 1) {
            part.angle[end] = self->angle[0] + 2 * bend * t[end];
            part.p[end] = bt_link_arc_place(self, t[end]);
        }
    }
    part.smooth |= from > 0;
    part.squared &= from == 0 || self->kind == BT_LINK_LINE;
    return part;
}

double bt_link_curvature(const BtLink *self, int end)
{
    if (self->kind != BT_LINK_CUBIC)
        return 2 * sin(bt_link_bend(self, 0)) / fmax(bt_vec_length(bt_link_chord(self)), 1e-9);
    BtCubic cubic = bt_link_cubic(self);
    BtJet jet = bt_cubic_eval(&cubic, end);
    return bt_jet_curvature(&jet);
}

static void square_lines(BtLink *links, int count, bool closed)
{
    for (int i = 0; i < count; i++) {
        BtLink *link = &links[i];
        BtVec chord = bt_link_chord(link), middle = bt_vec_lerp(link->p[0], link->p[1], 0.5);
        if (link->kind != BT_LINK_LINE || !link->squared)
            continue;
        if (fabs(chord.x) > fabs(chord.y))
            link->p[0].y = link->p[1].y = middle.y;
        else
            link->p[0].x = link->p[1].x = middle.x;
        if (closed || i > 0)
            links[(i + count - 1) % count].p[1] = link->p[0];
        if (closed || i + 1 < count)
            links[(i + 1) % count].p[0] = link->p[1];
    }
    for (int i = 0; i < count; i++)
        bt_link_settle(&links[i]);
}

/* Adjusting leaves a smooth joint very slightly bent. A cubic on either side takes that up. */
static void tie_tangents(BtLink *links, int count, bool closed)
{
    for (int i = !closed; i < count; i++) {
        BtLink *a = &links[(i + count - 1) % count], *b = &links[i];
        if (!b->smooth)
            continue;
        if (b->kind == BT_LINK_CUBIC && a->kind != BT_LINK_CUBIC)
            b->angle[0] = a->angle[1];
        else if (b->kind == BT_LINK_CUBIC && b->squared)
            b->angle[0] -= bt_angle_from_axis(b->angle[0]);
        if (a->kind == BT_LINK_CUBIC)
            a->angle[1] = b->angle[0];
    }
}

void bt_chain_tidy(BtLink *links, int count, bool closed)
{
    square_lines(links, count, closed);
    tie_tangents(links, count, closed);
}
