// expect: valid
// why: strings that are only compared keep their identity
object Names {
  case class Named(name: String, age: BigInt)

  def known(person: Named): Unit = {
    require(person.name != "" && person.name != "a")
    require(person == Named("b", 1) || person == Named("a", 2))
    assert(person.name == "b")
  }
}
