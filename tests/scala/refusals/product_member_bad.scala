// expect: rejected
// why: scalac generates a `productPrefix` that overrides the inherited one.

sealed trait Named { def productPrefix: String = "x" }
case class Point() extends Named // error: `productPrefix`
def test(): Unit = assert((Point(): Named).productPrefix == "x")
