// expect: invalid
// why: a string that is neither literal exists
object Names {
  case class Named(name: String, age: BigInt)

  def known(person: Named): Unit = {
    require(person.name != "" && person.name != "a")
    require(person.age == 1)
    assert(person.name == "b") // fails: body assertion
  }
}
