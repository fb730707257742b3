// The stated baseline for union area: Bentley's sweep over a bottom-up segment tree.
// It stands in where Boost.Polygon does not finish.   usage: area_sweep A.csv
#include "common.h"
#include <algorithm>

struct Edge {
	int x, low, high, step;
};
struct Node {
	int count, covered, length;
};

int main(int argc, char **argv)
{
	if (argc != 2)
		die("usage: area_sweep A.csv");
	double t0 = now();
	auto rects = read_csv<std::array<int, 4>, int>(argv[1], [](auto &v, unsigned) { return v; });
	double t1 = now();

	std::vector<std::pair<int, int *>> ends;
	for (auto &r : rects)
		ends.push_back({r[1], &r[1]}), ends.push_back({r[3], &r[3]});
	std::sort(ends.begin(), ends.end(), [](auto &a, auto &b) { return a.first < b.first; });
	size_t leaves = 1;
	while (leaves < ends.size() + 2)
		leaves *= 2;
	std::vector<Node> tree(4 * leaves);
	for (size_t i = 0; i < ends.size(); i++) {
		*ends[i].second = int(i + 1);
		if (i + 1 < ends.size())
			tree[leaves + i + 1].length = ends[i + 1].first - ends[i].first;
	}
	for (size_t i = leaves - 1; i; i--)
		tree[i].length = tree[2 * i].length + tree[2 * i + 1].length;

	std::vector<Edge> edges;
	for (auto &r : rects)
		if (r[0] < r[2] && r[1] < r[3])
			edges.push_back({r[0], r[1], r[3], 1}), edges.push_back({r[2], r[1], r[3], -1});
	std::sort(edges.begin(), edges.end(), [](auto &a, auto &b) { return a.x < b.x; });

	auto pull = [&](size_t i) {
		tree[i].covered = tree[i].count ? tree[i].length
				  : i < leaves  ? tree[2 * i].covered + tree[2 * i + 1].covered
						: 0;
	};
	long long area = 0, x = 0;
	for (const Edge &e : edges) {
		area += (e.x - x) * tree[1].covered, x = e.x;
		size_t l = leaves + e.low - 1, r = leaves + e.high;
		for (; l ^ r ^ 1; l /= 2, r /= 2, pull(l), pull(r)) {
			if (~l & 1)
				tree[l ^ 1].count += e.step, pull(l ^ 1);
			if (r & 1)
				tree[r ^ 1].count += e.step, pull(r ^ 1);
		}
		while (l /= 2)
			pull(l);
	}
	std::printf("%lld\n", area);
	finish(t0, t1, now());
}
