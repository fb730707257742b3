// Largest empty rectangle among points with CGAL Largest_empty_iso_rectangle_2.
// usage: ler_cgal SIDE points.csv      (header x,y; container is [0,SIDE] x [0,SIDE])
#include "common.h"
#include <CGAL/Largest_empty_iso_rectangle_2.h>
#include <CGAL/Simple_cartesian.h>

using Kernel = CGAL::Simple_cartesian<double>;
using Point = Kernel::Point_2;

int main(int argc, char **argv)
{
	if (argc != 3)
		die("usage: ler_cgal SIDE points.csv");
	double side = std::atof(argv[1]), t0 = now();
	auto points = read_csv<Point, double, 2>(argv[2], [](auto &v, unsigned) { return Point(v[0], v[1]); });
	double t1 = now();

	CGAL::Largest_empty_iso_rectangle_2<Kernel> finder(Point(0, 0), Point(side, side));
	finder.insert(points.begin(), points.end());
	auto r = finder.get_largest_empty_iso_rectangle();
	double t2 = now();
	std::printf("%.17g at %.17g,%.17g,%.17g,%.17g\n", r.area(), r.xmin(), r.ymin(), r.xmax(), r.ymax());
	finish(t0, t1, t2);
}
