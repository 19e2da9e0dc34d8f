"""The function behind each command. What is public of these, the package `derivations` lists."""
