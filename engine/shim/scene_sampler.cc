// Samples a curve by halving each step until it is straight, or shows a break.

#include "scene_sampler.h"

#include <algorithm>
#include <cmath>

namespace castex::scene {
namespace {

// Lengths are shares of the curve's usual extent, so this is about a tenth of a pixel.
constexpr double TOLERANCE = 4e-4;
// A step that is still not straight after so many halvings holds a break.
constexpr int LAST_DEPTH = 32;
// Bounds on the samples, for sin(1/x) and its like. A pole takes about a thousand.
constexpr int STEP_BUDGET = 4000, CURVE_BUDGET = 100000, LEAST_BUDGET = 8;
// Keeps samples off round numbers, where (1-cos(x))/x^2 and its like give NaN or noise.
constexpr double OFFSET = 0.0137;
// A point this many extents away is out of sight.
constexpr double FAR = 20;
// Out of sight, the tolerance is the distance divided by this.
constexpr double FAR_PRECISION = 200;
// The usual extent leaves out one in so many samples at each end.
constexpr size_t OUTLIERS_ONE_IN = 10;
// Keep rounding errors in a constant from looking like jumps.
constexpr double LEAST_RELATIVE_EXTENT = 1e-9, LEAST_EXTENT = 1e-100;
// A curve has a pole if it moves further than POLE_MOVE within this share of a step before its end.
constexpr double SLIVER = 1e-5, POLE_MOVE = 0.3;
constexpr double LEAST_JUMP = 10 * TOLERANCE;

struct Sample {
  double t;
  Point at;
  bool defined() const { return is_finite(at); }
};

class Sampler {
 public:
  Sampler(const Mapping &curve, const Stretch &stretch, Shape &shape)
      : curve(curve), step((stretch.to - stretch.from) / stretch.steps), shape(shape) {
    for (size_t i = 0; i <= stretch.steps; ++i) {
      samples.push_back(sample(stretch.from + step * (i + (i > 0 && i < stretch.steps ? OFFSET : 0))));
    }
    for (int axis = 0; axis < 3; ++axis) measure(axis);
  }

  void run() {
    shape.start_part();
    if (samples.front().defined()) add(samples.front());
    for (size_t i = 1; i < samples.size(); ++i) {
      limit = spent + (spent < CURVE_BUDGET ? STEP_BUDGET : LEAST_BUDGET);
      join(samples[i - 1], samples[i], 0);
    }
    if (shape.poles) shape.usual = usual;
  }

 private:
  const Mapping &curve;
  const double step;
  Shape &shape;
  std::vector<Sample> samples;
  Point centre{}, extent{1, 1, 1};
  Numbers usual = Numbers(6);
  int spent = 0, limit = 0;

  Sample sample(double t) const { return {t, curve({t, 0, 0})}; }
  Sample middle(const Sample &a, const Sample &b) const { return sample((a.t + b.t) / 2); }

  void measure(int axis) {
    Numbers values;
    for (const Sample &s : samples) {
      if (s.defined()) values.push_back(s.at[axis]);
    }
    if (values.empty()) return;
    std::sort(values.begin(), values.end());
    const size_t tail = values.size() / OUTLIERS_ONE_IN;
    const double low = usual[2 * axis] = values[tail], high = usual[2 * axis + 1] = values[values.size() - 1 - tail];
    centre[axis] = values[values.size() / 2];
    extent[axis] = std::max({high > low ? high - low : values.back() - values.front(), LEAST_RELATIVE_EXTENT * std::abs(centre[axis]), LEAST_EXTENT});
  }

  double gap(const Point &a, const Point &b) const {
    return std::hypot((a[0] - b[0]) / extent[0], (a[1] - b[1]) / extent[1], (a[2] - b[2]) / extent[2]);
  }

  double tolerance(const Sample &a, const Sample &b) const {
    const double away = std::min(gap(a.at, centre), gap(b.at, centre));
    return away > FAR ? away / FAR_PRECISION : TOLERANCE * (1 + away);
  }

  void add(const Sample &s) { shape.add(s.at); }

  // Notes a pole if the curve still moves far in the last sliver before its end.
  void check_end(const Sample &end, double inwards) {
    if (gap(end.at, sample(end.t + inwards * SLIVER).at) > POLE_MOVE) shape.poles = true;
  }

  // The samples from a defined place towards the end of the domain.
  std::vector<Sample> approach(Sample inside, Sample outside) {
    const double inwards = inside.t - outside.t;
    std::vector<Sample> path{inside};
    for (int depth = 0; depth < LAST_DEPTH; ++depth) {
      const Sample m = middle(path.back(), outside);
      if (!m.defined()) {
        outside = m;
        continue;
      }
      const bool settled = gap(m.at, path.back().at) < TOLERANCE;
      path.push_back(m);
      if (settled) return path;
    }
    check_end(path.back(), inwards);
    return path;
  }

  void cross_edge(const Sample &a, const Sample &b) {
    if (a.defined()) {
      for (const Sample &s : approach(a, b)) add(s);
    } else if (b.defined()) {
      const std::vector<Sample> path = approach(b, a);
      shape.start_part();
      std::for_each(path.rbegin(), path.rend(), [&](const Sample &s) { add(s); });
    }
  }

  // Adds the samples after `a`, up to `b`.
  void join(const Sample &a, const Sample &b, int depth) {
    if (!a.defined() || !b.defined()) return cross_edge(a, b);
    const Sample m = middle(a, b);
    const double error = m.defined() ? gap(m.at, between(a.at, b.at)) : INFINITY;
    if (++spent > limit || error < tolerance(a, b)) return add(b);
    if (depth >= LAST_DEPTH) {
      check_end(a, -step);
      check_end(b, step);
      if (error > LEAST_JUMP) shape.start_part();
      return add(b);
    }
    join(a, m, depth + 1);
    join(m, b, depth + 1);
  }
};

}  // namespace

void sample_curve(const Mapping &curve, const Stretch &stretch, Shape &shape) { Sampler(curve, stretch, shape).run(); }

}  // namespace castex::scene
