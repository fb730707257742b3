/* The modes of rarea that have an option, in the order of --help. The includer defines MODE, so there is no guard. */
MODE(area_histogram_mode)
MODE(area_pieces_mode)
MODE(area_outline_mode)
MODE(area_deepest_mode)
MODE(area_circles_mode)
