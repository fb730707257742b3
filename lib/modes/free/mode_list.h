/* The modes of rfree and rmer that have an option, in the order of --help. The includer defines MODE, so there is no
 * guard. */
MODE(free_top_mode)
MODE(free_largest_mode)
MODE(free_count_mode)
