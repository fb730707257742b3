/* Linked into every program under the address sanitizer, with --wrap of the sanitizer's own mmap.
 *
 * A freed block waits in quarantine, so a busy run touches fresh pages all the time, and page faults take half of it.
 * We give such a run huge pages. A short run gets none, as clearing one costs as much as dozens of faults.
 *
 * A sanitizer that keeps its heap elsewhere, or names its mmap otherwise, is left as it is. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define HEAP_START UINT64_C(0x600000000000)
#define HEAP_SIZE (UINT64_C(1) << 42)
#define REGION_ALIGNMENT (UINT64_C(1) << 32)
#define HUGE_PAGE (UINT64_C(1) << 21)

enum { WRITABLE = PROT_READ | PROT_WRITE };

typedef uintptr_t mapper(uintptr_t start, size_t size, int protection, int flags, int file, uint64_t offset);

mapper real_mmap __asm__("__real__ZN11__sanitizer13internal_mmapEPvmiiiy") __attribute__((weak));
mapper huge_mmap __asm__("__wrap__ZN11__sanitizer13internal_mmapEPvmiiiy");
void poison(uintptr_t start, size_t size) __asm__("__asan_poison_memory_region");

/* Small blocks have a reserved region for each size, which is mapped 64 KiB at a time. Once it has outgrown one huge
 * page, we open whole ones, and poison the part not yet asked for, so that a stray access still shows. */
static bool extend_region(uintptr_t start, size_t size)
{
	uintptr_t end = start + size, first = start & -HUGE_PAGE, last = (end - 1) & -HUGE_PAGE;
	size_t whole = last + HUGE_PAGE - first;

	if (start % REGION_ALIGNMENT < HUGE_PAGE || syscall(SYS_mprotect, first, whole, WRITABLE) != 0)
		return false;
	if (last >= start) {
		(void)syscall(SYS_madvise, first, whole, MADV_HUGEPAGE);
		poison(end, last + HUGE_PAGE - end);
	}
	return true;
}

uintptr_t huge_mmap(uintptr_t start, size_t size, int protection, int flags, int file, uint64_t offset)
{
	if (protection == WRITABLE && start - HEAP_START < HEAP_SIZE && extend_region(start, size))
		return start;
	return real_mmap(start, size, protection, flags, file, offset);
}
