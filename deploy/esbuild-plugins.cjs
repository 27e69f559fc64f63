// Checks the Refract configuration and bundles it with each function.
module.exports = [require("refract/deploy").configPlugin()];
