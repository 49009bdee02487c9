// expect: invalid
// why: The value of the `Boolean` branch is not discarded, since no `Unit` is expected.

def pick(flag: Boolean) = if (flag) () else true
def test(): Unit = assert(pick(true).isInstanceOf[Boolean]) // fails: body assertion
def testNotUnit(): Unit = pick(false) match { case _: Boolean => (); case _ => assert(false) }
