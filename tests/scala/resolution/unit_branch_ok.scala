// expect: valid
// why: A `Boolean` branch beside a `Unit` one keeps its value.

def pick(flag: Boolean) = if (flag) () else true
def test(): Unit = assert(pick(false).isInstanceOf[Boolean])
def testNotUnit(): Unit = pick(false) match { case _: Boolean => (); case _ => assert(false) }
