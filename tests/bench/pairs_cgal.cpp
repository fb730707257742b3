// Counts intersecting pairs with CGAL's streamed segment tree.
// usage: pairs_cgal int|flt open|closed CUTOFF A.csv [B.csv]   ("open" = half-open)
#include "common.h"
#include <CGAL/box_intersection_d.h>

template <class T> void run(bool closed, long cutoff, const char *path_a, const char *path_b)
{
	using Box = CGAL::Box_intersection_d::Box_d<T, 2>;
	auto make = [](std::array<T, 4> &v, unsigned) { return Box(&v[0], &v[2]); };
	double t0 = now();
	std::vector<Box> a = read_csv<Box, T>(path_a, make), b;
	if (path_b)
		b = read_csv<Box, T>(path_b, make);
	double t1 = now();

	unsigned long pairs = 0;
	auto count = [&pairs](const Box &, const Box &) { pairs++; };
	auto topology = closed ? CGAL::Box_intersection_d::CLOSED : CGAL::Box_intersection_d::HALF_OPEN;
	if (path_b)
		CGAL::box_intersection_d(a.begin(), a.end(), b.begin(), b.end(), count, std::ptrdiff_t(cutoff),
					 topology);
	else
		CGAL::box_self_intersection_d(a.begin(), a.end(), count, std::ptrdiff_t(cutoff), topology);
	double t2 = now();
	std::printf("%lu\n", pairs);
	finish(t0, t1, t2);
}

int main(int argc, char **argv)
{
	if (argc < 5)
		die("usage: pairs_cgal int|flt open|closed CUTOFF A.csv [B.csv]");
	auto go = std::strcmp(argv[1], "int") ? run<double> : run<int>;
	go(!std::strcmp(argv[2], "closed"), std::atol(argv[3]), argv[4], argv[5]);
}
