// Union of integer rectangles with Boost.Polygon's polygon_90_set_data.
// usage: area_boost area|perimeter|rects A.csv
//   area       the library's area()
//   perimeter  forms polygons with holes; prints area and perimeter
//   rects      disjoint decomposition; prints area and the number of pieces
#include "common.h"
#include <boost/polygon/polygon.hpp>

namespace gtl = boost::polygon;
using Rect = gtl::rectangle_data<int>;

int main(int argc, char **argv)
{
	if (argc != 3)
		die("usage: area_boost area|perimeter|rects A.csv");
	std::string mode = argv[1];
	double t0 = now();
	auto rects = read_csv<Rect, int>(argv[2], [](auto &v, unsigned) { return Rect(v[0], v[1], v[2], v[3]); });
	double t1 = now();

	gtl::polygon_90_set_data<int> set;
	for (const Rect &r : rects)
		set.insert(r);
	long long area = 0;
	if (mode == "area") {
		std::printf("%lld\n", (long long)gtl::area(set));
	} else if (mode == "rects") {
		std::vector<Rect> pieces;
		set.get_rectangles(pieces);
		for (const Rect &r : pieces)
			area += gtl::area(r);
		std::printf("%lld pieces %zu\n", area, pieces.size());
	} else {
		std::vector<gtl::polygon_90_with_holes_data<int>> polygons;
		set.get(polygons);
		long long perimeter = 0;
		for (auto &p : polygons)
			area += gtl::area(p), perimeter += gtl::perimeter(p);
		std::printf("%lld perimeter %lld\n", area, perimeter);
	}
	finish(t0, t1, now());
}
