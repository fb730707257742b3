"""DuckDB as a peer: the jobs in SQL, and a command that runs one. Each query reads its CSV files itself."""
import importlib.util
import shutil
import sys

THROUGH_MODULE = "import duckdb, sys; print(duckdb.connect().execute(sys.argv[1]).fetchone()[0])"

MEET = "a.x1 < b.x2 AND b.x1 < a.x2 AND a.y1 < b.y2 AND b.y1 < a.y2"
COMMON = ("greatest(a.x1, b.x1) AS left_side, greatest(a.y1, b.y1) AS low_side, "
          "least(a.x2, b.x2) AS right_side, least(a.y2, b.y2) AS high_side")
MEASURES = ("(least(a.x2, b.x2) - greatest(a.x1, b.x1)) * (least(a.y2, b.y2) - greatest(a.y1, b.y1)) AS area, "
            "(a.x2 - a.x1) * (a.y2 - a.y1) AS area_a, (b.x2 - b.x1) * (b.y2 - b.y1) AS area_b, "
            "area / (area_a + area_b - area) AS iou")
SHARES = "area, round(iou, 6), round(area / area_a, 6), round(area / area_b, 6)"


def find() -> list[str]:
    """The words that run the SQL which follows them, and print its last result. Empty if DuckDB is not installed."""
    if shutil.which("duckdb"):
        return ["duckdb", "-init", "/dev/null", "-bail", "-csv", "-noheader", "-c"]
    return [sys.executable, "-c", THROUGH_MODULE] if importlib.util.find_spec("duckdb") else []


def script(query: str, output: str) -> str:
    """Writes the query's rows, and gives the microseconds that this took. now() is the start of each statement."""
    return ("SET enable_progress_bar = false; CREATE TEMP TABLE clock AS SELECT epoch_us(now()) AS started; "
            f"COPY ({query}) TO '{output}' (FORMAT csv, HEADER false, USE_TMP_FILE false); "
            "SELECT epoch_us(now()) - started FROM clock")


def copy(path: str) -> str:
    return f"SELECT * FROM read_csv('{path}', header = true)"


def boxes(path: str, corners: str, numbered: bool = True) -> str:
    return f"SELECT *, {corners}{', row_number() OVER () AS n' * numbered} FROM read_csv('{path}', header = true)"


def both(predictions: str, truth: str, numbered: bool = True) -> str:
    """Numbering runs on one thread, and so would the whole join, unless the numbered rows are stored first."""
    stored = "MATERIALIZED " * numbered
    return (f"WITH a AS {stored}({boxes(predictions, 'xmin AS x1, ymin AS y1, xmax AS x2, ymax AS y2', numbered)}), "
            f"b AS {stored}({boxes(truth, 'x AS x1, y AS y1, x + w AS x2, y + h AS y2', numbered)})")


def best_match(predictions: str, truth: str) -> str:
    return (f"{both(predictions, truth)}, pairs AS (SELECT a.image, a.label, a.n AS of_a, b.n AS of_b, {MEASURES} "
            f"FROM a JOIN b ON a.image = b.image AND a.label = b.label WHERE {MEET}) "
            f"SELECT image, label, of_a, of_b, {SHARES} FROM pairs "
            "QUALIFY row_number() OVER (PARTITION BY of_a ORDER BY iou DESC, of_b) = 1")


def pairs_with_rows(predictions: str, truth: str) -> str:
    return (f"{both(predictions, truth)}, pairs AS (SELECT a.image, {COMMON}, a.n AS of_a, b.n AS of_b, {MEASURES}, "
            "a.label, xmin, ymin, xmax, ymax, score, b.label AS true_label, x, y, w, h "
            f"FROM a JOIN b ON a.image = b.image WHERE {MEET}) "
            f"SELECT image, left_side, low_side, right_side, high_side, of_a, of_b, {SHARES}, "
            "image, label, xmin, ymin, xmax, ymax, score, image, true_label, x, y, w, h FROM pairs")


def count(predictions: str, truth: str) -> str:
    """An image without a pair gets no row."""
    return (f"{both(predictions, truth, numbered=False)} "
            f"SELECT a.image, count(*) FROM a JOIN b ON a.image = b.image WHERE {MEET} GROUP BY a.image")


def duplicates(table: str) -> str:
    return (f"WITH boxes AS MATERIALIZED ({boxes(table, 'XMin AS x1, YMin AS y1, XMax AS x2, YMax AS y2')}), "
            f"pairs AS (SELECT a.ImageID, a.LabelName, a.n AS of_a, b.n AS of_b, {MEASURES} FROM boxes a JOIN boxes b "
            f"ON a.ImageID = b.ImageID AND a.LabelName = b.LabelName WHERE a.n < b.n AND {MEET}) "
            f"SELECT ImageID, LabelName, of_a, of_b, {SHARES} FROM pairs WHERE iou >= 0.5")
