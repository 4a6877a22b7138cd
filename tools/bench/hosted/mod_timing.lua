-- Times one of the stringprep functions that the server is running.

local sha256 = require "util.hashes".sha256;
local now = require "util.time".monotonic;
local stringprep = require "util.encodings".stringprep;

local passes = 5;

--- Nanoseconds a line in the best pass over a file, and a digest of the answers.
---@param name string
---@param file string
---@return string
local function measure(name, file)
	local prep, lines, answers, best = stringprep[name], {}, {}, math.huge;
	for line in io.lines(file) do table.insert(lines, line); end
	for _ = 1, passes do
		local start = now();
		for i = 1, #lines do prep(lines[i]); end
		best = math.min(best, now() - start);
	end
	for i, line in ipairs(lines) do answers[i] = prep(line) or "!"; end
	return ("%.1f:%s"):format(best * 1e9 / #lines, sha256(table.concat(answers, "\n"), true));
end

--- The results for each line of a file of jobs, each a function and a file with a tab between.
---@param jobs string
---@return string
function module.environment.run(jobs)
	local results = {};
	for line in io.lines(jobs) do table.insert(results, measure(line:match("(.-)\t(.*)"))); end
	return table.concat(results, ",");
end
