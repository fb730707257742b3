// Counts intersecting pairs (closed boxes) with a packed Boost.Geometry R-tree.
// usage: pairs_rtree int|flt A.csv [B.csv]
// Probes run in leaf order, which keeps the tree in cache; with two files B is
// packed too, only to get that order.
#include "common.h"
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace bg = boost::geometry;
namespace bgi = bg::index;

template <class T> void run(const char *path_a, const char *path_b)
{
	using Box = bg::model::box<bg::model::point<T, 2, bg::cs::cartesian>>;
	using Item = std::pair<Box, unsigned>;
	using Tree = bgi::rtree<Item, bgi::linear<16>>;
	auto make = [](std::array<T, 4> &v, unsigned row) { return Item(Box({v[0], v[1]}, {v[2], v[3]}), row); };
	double t0 = now();
	std::vector<Item> a = read_csv<Item, T>(path_a, make), b;
	if (path_b)
		b = read_csv<Item, T>(path_b, make);
	double t1 = now();

	Tree tree_a(a), tree_b(b);
	unsigned long pairs = 0;
	for (const Item &probe : path_b ? tree_b : tree_a) {
		auto count = [&](const Item &hit) { pairs += path_b || probe.second < hit.second; };
		tree_a.query(bgi::intersects(probe.first), boost::make_function_output_iterator(count));
	}
	double t2 = now();
	std::printf("%lu\n", pairs);
	finish(t0, t1, t2);
}

int main(int argc, char **argv)
{
	if (argc < 3)
		die("usage: pairs_rtree int|flt A.csv [B.csv]");
	(std::strcmp(argv[1], "int") ? run<double> : run<int>)(argv[2], argv[3]);
}
