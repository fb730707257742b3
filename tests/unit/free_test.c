#include "base/scratch.h"
#include "geom/free/sweep.h"
#include "unit.h"

enum { SIDE = 12 };

struct room {
	struct scene scene;
	struct irect container;
	struct free_plan plan;
	struct free_sweep sweep;
	uint8_t reported[SIDE + 1][SIDE + 1][SIDE + 1][SIDE + 1];
};

static void sweep_room(struct room *room, bool pieces)
{
	struct obstacles obstacles = {0};
	int32_t point_share = random_between(0, 2);

	room->scene = random_scene(40);
	for (struct irect *irect = room->scene.irects; irect < room->scene.irects + room->scene.count; irect++)
		if (random_between(1, 2) <= point_share)
			*irect = (struct irect){irect->x1, irect->y1, irect->x1, irect->y1};
	struct irect *around = &room->container;
	around->x1 = random_between(0, 1);
	around->y1 = random_between(0, 1);
	around->x2 = random_between(1, SIDE);
	around->y2 = random_between(1, SIDE);
	EXPECT(obstacles_gather(&obstacles,
				&(struct rect_set){room->scene.count, {0, GRID_SIDE}, .irects = room->scene.irects},
				(struct rect){around->x1, around->y1, around->x2, around->y2}));
	EXPECT(free_plan_make(&room->plan, &obstacles) && free_sweep_init(&room->sweep, &room->plan, pieces));
	struct irect *results = scratch_new(1 + free_sweep_overshoot(&room->plan), sizeof *results);
	EXPECT(results);
	while (!room->sweep.finished) {
		for (size_t i = 0, count = free_sweep_advance(&room->sweep, results, 1); i < count; i++) {
			struct rect rect = coords_rect(&room->plan.coords, results[i]);

			room->reported[(int)rect.x1][(int)rect.y1][(int)rect.x2][(int)rect.y2]++;
		}
	}
}

static bool is_free(const struct room *room, struct irect irect)
{
	bool clear = HAS_AREA(irect) && CONTAINS(room->container, irect);

	for (size_t i = 0; clear && i < room->scene.count; i++)
		clear = !OVERLAP(irect, room->scene.irects[i]);
	return clear;
}

static struct irect nth_box(int32_t n)
{
	enum { BASE = SIDE + 1 };

	return (struct irect){n / (BASE * BASE * BASE), n / (BASE * BASE) % BASE, n / BASE % BASE, n % BASE};
}

static void finds_maximal(void)
{
	struct room room = {0};

	sweep_room(&room, false);
	for (int32_t n = 0; n < (int32_t)sizeof room.reported; n++) {
		struct irect b = nth_box(n);
		bool maximal = is_free(&room, b) && !is_free(&room, (struct irect){b.x1 - 1, b.y1, b.x2, b.y2}) &&
			       !is_free(&room, (struct irect){b.x1, b.y1 - 1, b.x2, b.y2}) &&
			       !is_free(&room, (struct irect){b.x1, b.y1, b.x2 + 1, b.y2}) &&
			       !is_free(&room, (struct irect){b.x1, b.y1, b.x2, b.y2 + 1});

		EXPECT(room.reported[b.x1][b.y1][b.x2][b.y2] == maximal);
	}
}

static void cuts_into_pieces(void)
{
	struct room room = {0};
	int covers[SIDE][SIDE] = {{0}};

	sweep_room(&room, true);
	for (int32_t n = 0; n < (int32_t)sizeof room.reported; n++) {
		struct irect b = nth_box(n);
		int times = room.reported[b.x1][b.y1][b.x2][b.y2];

		EXPECT(!times || is_free(&room, b));
		for (int32_t x = b.x1; times && x < b.x2; x++)
			for (int32_t y = b.y1; y < b.y2; y++)
				covers[x][y] += times;
	}
	for (int32_t x = 0; x < SIDE; x++)
		for (int32_t y = 0; y < SIDE; y++)
			EXPECT(covers[x][y] == is_free(&room, (struct irect){x, y, x + 1, y + 1}));
}

const struct test free_tests[] = {
	{"free: each maximal rectangle once", finds_maximal, 5000},
	{"free: pieces", cuts_into_pieces, 1000},
	{0},
};
