// expect: valid
// why: A trait of a case class may have members of other names.

sealed trait Named { def prefix: String = "x" }
case class Point() extends Named
def test(): Unit = assert((Point(): Named).prefix == "x")
