#include <iostream>

int main() { std::cout << "ahat " AHAT_VERSION "\n"; }
