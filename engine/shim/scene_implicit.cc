// Surface nets: each cell that the surface passes through gets one corner, and each grid edge that
// it crosses gets a face that joins the corners of the four cells around it.

#include "scene_implicit.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace castex::scene {
namespace {

// On each side of the box.
constexpr int STEPS = 20;
// How often an edge is halved to find where the surface crosses it.
constexpr int HALVINGS = 10;
constexpr int EDGES_OF_A_CUBE = 12;

using Node = std::array<int, 3>;

Node moved(Node node, int axis, int by) {
  node[axis] += by;
  return node;
}

class Net {
 public:
  Net(const Numeric &level, const Point &low, const Point &high) : level(level), low(low), high(high) {}

  // Where the surface crosses the edge from the node along the axis.
  std::optional<Point> crossing(const Node &node, int axis) const {
    if (std::min({node[0], node[1], node[2]}) < 0 || std::max({node[0], node[1], node[2], node[axis] + 1}) > STEPS) return {};
    Point a = place(node), b = place(moved(node, axis, 1));
    const double from = value(a), to = value(b);
    if (!std::isfinite(from + to) || (from > 0) == (to > 0)) return {};
    for (int i = 0; i < HALVINGS; ++i) ((value(between(a, b)) > 0) == (from > 0) ? a : b) = between(a, b);
    // The sign also changes across a pole, where the value grows instead.
    return std::abs(value(a)) <= std::abs(from) + std::abs(to) ? std::optional(a) : std::nullopt;
  }

  // A cell outside the box has only edges on its wall, so the surface reaches that wall.
  Point corner(const Node &cell) {
    const auto [known, fresh] = corners.try_emplace(cell);
    int count = 0;
    for (int edge = 0; fresh && edge < EDGES_OF_A_CUBE; ++edge) {
      const int axis = edge / 4;
      const auto point = crossing(moved(moved(cell, (axis + 1) % 3, edge & 1), (axis + 2) % 3, edge >> 1 & 1), axis);
      if (point) known->second = between(known->second, *point, 1.0 / ++count);
    }
    return known->second;
  }

 private:
  const Numeric &level;
  const Point low, high;
  std::map<Node, Point> corners;

  double value(const Point &at) const { return real_part(level(at)); }

  Point place(const Node &node) const {
    Point at;
    for (int axis = 0; axis < 3; ++axis) at[axis] = between(low, high, double(node[axis]) / STEPS)[axis];
    return at;
  }
};

}  // namespace

void add_level_surface(const Numeric &level, const Point &low, const Point &high, Shape &shape) {
  constexpr int SIDE = STEPS + 1;
  Net net(level, low, high);
  for (int edge = 0; edge < 3 * SIDE * SIDE * SIDE; ++edge) {
    const int axis = edge % 3, u = (axis + 1) % 3, v = (axis + 2) % 3, index = edge / 3;
    const Node node{index % SIDE, index / SIDE % SIDE, index / SIDE / SIDE};
    if (!net.crossing(node, axis)) continue;
    shape.start_part();
    for (const Node &cell : {node, moved(node, u, -1), moved(moved(node, u, -1), v, -1), moved(node, v, -1)}) {
      shape.add(net.corner(cell));
    }
  }
}

}  // namespace castex::scene
