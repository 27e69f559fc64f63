const { configPlugin, lambdaCredentialsPlugin } = require("refract/deploy");

module.exports = [configPlugin(), lambdaCredentialsPlugin()];
