"""Matrix demography that knows no species. Columns are the present stage, rows the next."""

from finnock.matrix.analysis import Analysis, analyse
from finnock.matrix.batch import MatrixBatch
from finnock.matrix.model import MatrixModel

__all__ = ["Analysis", "MatrixBatch", "MatrixModel", "analyse"]
