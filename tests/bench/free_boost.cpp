// Maximal free rectangles by Boost.Polygon get_max_rectangles(container - obstacles).
// usage: free_boost SIDE obstacles.csv      (container is [0,SIDE] x [0,SIDE])
// Prints their number and the largest area; with a third argument, lists them.
#include "common.h"
#include <boost/polygon/polygon.hpp>

namespace gtl = boost::polygon;
using Rect = gtl::rectangle_data<int>;

int main(int argc, char **argv)
{
	using namespace gtl::operators;
	if (argc < 3)
		die("usage: free_boost SIDE obstacles.csv [list]");
	int side = std::atoi(argv[1]);
	double t0 = now();
	auto rects = read_csv<Rect, int>(argv[2], [](auto &v, unsigned) { return Rect(v[0], v[1], v[2], v[3]); });
	double t1 = now();

	gtl::polygon_90_set_data<int> free_space, obstacles;
	free_space.insert(Rect(0, 0, side, side));
	for (const Rect &r : rects)
		obstacles.insert(r);
	free_space -= obstacles;
	std::vector<Rect> maximal;
	gtl::get_max_rectangles(maximal, free_space);
	double t2 = now();

	long long largest = 0;
	for (const Rect &r : maximal) {
		largest = std::max<long long>(largest, gtl::area(r));
		if (argc > 3)
			std::printf("%d,%d,%d,%d\n", gtl::xl(r), gtl::yl(r), gtl::xh(r), gtl::yh(r));
	}
	if (argc == 3)
		std::printf("%zu largest %lld\n", maximal.size(), largest);
	finish(t0, t1, t2);
}
