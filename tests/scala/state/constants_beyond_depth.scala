// expect: valid
// The `val`s of an object that lies too deep are not followed across a loop, and a warning says so.
case class D(id: BigInt, var n: BigInt)
case class C(d: D)
case class B(c: C)
case class A(b: B)

def count(a: A): Unit = {
  val id = a.b.c.d.id
  var i = BigInt(0)
  while (i < 3) { // warning: only 3 objects deep
    a.b.c.d.n += 1
    i += 1
  }
  assert(a.b.c.d.id == id)
}
