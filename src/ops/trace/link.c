#include "ops/trace/link.h"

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
            part.p[end] = bt_vec_add(self->p[0], bt_vec_polar(bt_vec_length(bt_link_chord(self)) *
                                                                  sin(bend * t[end]) / sin(bend),
                                                              self->angle[0] + bend * t[end]));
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
