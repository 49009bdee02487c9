// expect: valid
// The `val`s of an object are known to stay across a loop, up to a depth.
case class D(id: BigInt, var n: BigInt)
case class C(d: D)
case class B(c: C)
case class A(b: B)

def count(b: B): Unit = {
  val id = b.c.d.id
  var i = BigInt(0)
  while (i < 3) {
    b.c.d.n += 1
    i += 1
  }
  assert(b.c.d.id == id)
}
